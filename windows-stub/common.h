// What stub.c and standalone.c share: messages, and starting Python in the way that a shell would.
//
// Neither uses a C runtime, since every pack carries the stub. scripts/build_stubs.py builds both, with and without a
// console.

#pragma once

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <shlwapi.h>

enum {
    COULD_NOT_START = 68, // The runtime's exit code for a failed setup.
    LONGEST_TEXT = 32767, // Windows' limit for a path, and for a command line.
};

static void *allocate_zeroed(SIZE_T size) {
    return HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY | HEAP_GENERATE_EXCEPTIONS, size);
}

// Ends the text at the first separator, and returns what follows that. Returns NULL if there is no separator.
static WCHAR *split_at(WCHAR *text, WCHAR separator) {
    WCHAR *found = StrChrW(text, separator);
    if (found == NULL) {
        return NULL;
    }
    *found = L'\0';
    return found + 1;
}

// Messages

// Each program has its own way to reach its user.
static void show(const WCHAR *message);

static BOOL write_to_standard_error(const WCHAR *message) {
    static char utf8[3 * LONGEST_TEXT];
    HANDLE stream = GetStdHandle(STD_ERROR_HANDLE);
    DWORD written;
    if (WriteConsoleW(stream, message, lstrlenW(message), &written, NULL)) {
        return TRUE;
    }
    int size = WideCharToMultiByte(CP_UTF8, 0, message, lstrlenW(message), utf8, sizeof utf8, NULL, NULL);
    return WriteFile(stream, utf8, size, &written, NULL);
}

static _Noreturn void fail_with_code(DWORD exit_code, const WCHAR *subject, const WCHAR *problem) {
    static WCHAR message[LONGEST_TEXT];
    StrCatBuffW(message, subject, LONGEST_TEXT);
    StrCatBuffW(message, problem, LONGEST_TEXT);
    StrCatBuffW(message, L"\r\n", LONGEST_TEXT);
    show(message);
    ExitProcess(exit_code);
}

static _Noreturn void fail(const WCHAR *subject, const WCHAR *problem) {
    fail_with_code(COULD_NOT_START, subject, problem);
}

static const WCHAR *words_for(DWORD error) {
    static WCHAR words[500];
    DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
    FormatMessageW(flags, NULL, error, 0, words, ARRAYSIZE(words), NULL);
    return words;
}

static _Noreturn void fail_with_system_error(const WCHAR *subject) {
    static WCHAR problem[600];
    const WCHAR *reason = words_for(GetLastError());
    StrCatBuffW(problem, L" could not be started: ", ARRAYSIZE(problem));
    StrCatBuffW(problem, reason, ARRAYSIZE(problem));
    fail(subject, problem);
}

// Child processes

// Windows tells every process of the console, so the program has the event too, and decides what it means.
static BOOL WINAPI leave_event_to_program(DWORD event) {
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) {
        Sleep(INFINITE); // The console is closing. To return would end this process, and cut the program's clean-up short.
    }
    return TRUE;
}

// Windows ends the process when this one ends, however it does. What that process starts is its own affair.
static void end_with_this_process(HANDLE process) {
    static JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
    HANDLE job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, process);
}

// Waits for its end.
static DWORD exit_code_of(HANDLE process) {
    WaitForSingleObject(process, INFINITE);
    DWORD exit_code = COULD_NOT_START;
    GetExitCodeProcess(process, &exit_code);
    return exit_code;
}

// With no folder, the child gets the current one.
static HANDLE start_child(const WCHAR *program, WCHAR *command_line, const WCHAR *folder) {
    // The child gets the streams and the window state that this process was given.
    STARTUPINFOW startup;
    GetStartupInfoW(&startup);
    if (startup.dwFlags & STARTF_USESTDHANDLES) {
        SetHandleInformation(startup.hStdInput, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
        SetHandleInformation(startup.hStdOutput, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
        SetHandleInformation(startup.hStdError, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    }
    PROCESS_INFORMATION child;
    if (!CreateProcessW(program, command_line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, folder, &startup, &child)) {
        fail_with_system_error(program);
    }
    end_with_this_process(child.hProcess);
    ResumeThread(child.hThread);
#ifdef WINDOWLESS
    // Windows shows a busy pointer until a program without a console has asked for its first message.
    MSG message;
    PostMessageW(NULL, WM_NULL, 0, 0);
    GetMessageW(&message, NULL, 0, 0);
#endif
    return child.hProcess;
}

// Returns the exit code.
static DWORD run(const WCHAR *program, WCHAR *command_line, const WCHAR *folder) {
    return exit_code_of(start_child(program, command_line, folder));
}

// All that follows this program's own name, untouched. The name ends at the first blank outside quotes.
static const WCHAR *users_arguments(void) {
    const WCHAR *rest = GetCommandLineW();
    BOOL is_quoted = FALSE;
    while (*rest != L'\0' && (is_quoted || (*rest != L' ' && *rest != L'\t'))) {
        if (*rest == L'"') {
            is_quoted = !is_quoted;
        }
        rest++;
    }
    return rest;
}

// `typed` starts with a blank, unless it is empty.
static WCHAR *python_command_line(const WCHAR *python, const WCHAR *arguments, const WCHAR *typed) {
    static WCHAR line[LONGEST_TEXT + 1];
    StrCpyW(line, L"\"");
    StrCatBuffW(line, python, ARRAYSIZE(line));
    StrCatBuffW(line, L"\" ", ARRAYSIZE(line));
    StrCatBuffW(line, arguments, ARRAYSIZE(line));
    StrCatBuffW(line, typed, ARRAYSIZE(line));
    if (lstrlenW(line) >= LONGEST_TEXT) {
        fail(L"The command line", L" is too long for Windows. Give fewer arguments at a time.");
    }
    return line;
}
