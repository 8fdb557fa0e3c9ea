// The program behind a linked command or a Start Menu entry. It is the same for all of them: the text file beside it,
// NAME.pyempaq for NAME.exe, says how to start Python. docs/format.md describes that file.

#include "audience.h"
#include "common.h"
#include "opened.h"
#include "ways.h"

static void show(const WCHAR *message) {
#ifdef WINDOWLESS
    show_failure(message);
#else
    write_to_standard_error(message);
#endif
}

// Runs a batch script that finds or fetches a Python, and writes its path to the file that _PYEMPAQ_ANSWER names.
// The user's arguments are no part of this command line, since cmd would read them as commands.
static WCHAR *search_for_python(WCHAR *cmd_line) {
    static WCHAR system_folder[MAX_PATH], cmd[MAX_PATH], temporary_folder[MAX_PATH + 1], answer_file[MAX_PATH];
    GetSystemDirectoryW(system_folder, MAX_PATH);
    PathCombineW(cmd, system_folder, L"cmd.exe");
    GetTempPathW(ARRAYSIZE(temporary_folder), temporary_folder);
    if (!GetTempFileNameW(temporary_folder, L"pye", 0, answer_file)) {
        fail(temporary_folder, L" cannot be written to. Set TEMP to a folder of yours.");
    }

    SetEnvironmentVariableW(L"_PYEMPAQ_ANSWER", answer_file);
    DWORD exit_code = run(cmd, cmd_line, system_folder); // cmd complains of a current folder on the network.
    SetEnvironmentVariableW(L"_PYEMPAQ_ANSWER", NULL);
    WCHAR *python = read_text(answer_file);
    DeleteFileW(answer_file);
    if (exit_code != 0) {
        ExitProcess(exit_code); // The script has said why.
    }
    if (python == NULL || python[0] == L'\0') {
        fail(L"The program's Python", L" is gone, and no other was found. Install the program again.");
    }
    return python;
}

_Noreturn void start(void) {
    static WCHAR path[LONGEST_TEXT];
    GetModuleFileNameW(NULL, path, LONGEST_TEXT);
    PathRemoveExtensionW(path);
    StrCatBuffW(path, L".pyempaq", LONGEST_TEXT);
    WCHAR *text = read_text(path);
    if (text == NULL) {
        fail(path, L" is missing, or cannot be read. Install the program again.");
    }

    SetConsoleCtrlHandler(leave_event_to_program, TRUE);
    while (text != NULL) {
        Way *way = allocate_zeroed(sizeof(Way));
        text = read_paragraph(text, way);
        if (is_usable(way)) {
            set_variables(way, TRUE);
            if (way->python == NULL) {
                way->python = search_for_python(way->search);
            }
            follow(way, arguments_for_program());
        }
    }
    fail(path, L" names a program that is no longer there. Install the program again.");
}
