// The text files that say how to start Python. Each paragraph is one way. docs/format.md describes them.

#pragma once

#include "audience.h"
#include "text.h"

enum {
    MOST_VARIABLES = 16,
    TRY_NEXT_WAY = 0x70796571, // The exit code by which the runtime's launch.py says that the install is not in order.
};

// Each string is NULL if the paragraph lacks that line.
typedef struct {
    BOOL lacks_a_file;
    BOOL pauses;
    WCHAR *python;
    WCHAR *search;
    WCHAR *arguments;
    WCHAR *report;
    WCHAR *variables[MOST_VARIABLES];
    WCHAR *values[MOST_VARIABLES];
    int variable_count;
} Way;

// Reads UTF-8. Returns NULL if the file cannot be opened.
static WCHAR *read_text(const WCHAR *path) {
    // An update may replace the file at this very moment.
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE file = CreateFileW(path, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        return NULL;
    }
    char *bytes = allocate_zeroed(LONGEST_TEXT);
    DWORD size = 0;
    ReadFile(file, bytes, LONGEST_TEXT, &size, NULL);
    CloseHandle(file);
    WCHAR *text = allocate_zeroed((size + 1) * sizeof(WCHAR));
    MultiByteToWideChar(CP_UTF8, 0, bytes, size, text, size);
    return text;
}

static WCHAR *read_paragraph(WCHAR *text, Way *way);

static void take_line(Way *way, WCHAR *key, WCHAR *value) {
    if (StrCmpW(key, L"needs") == 0 && !exists(value)) {
        way->lacks_a_file = TRUE;
    } else if (StrCmpW(key, L"include") == 0) {
        read_paragraph(read_text(value), way);
    } else if (StrCmpW(key, L"python") == 0) {
        way->python = value;
    } else if (StrCmpW(key, L"search") == 0) {
        way->search = value;
    } else if (StrCmpW(key, L"arguments") == 0) {
        way->arguments = value;
    } else if (StrCmpW(key, L"report") == 0) {
        way->report = value;
    } else if (StrCmpW(key, L"pause") == 0) {
        way->pauses = TRUE;
    } else if (StrCmpW(key, L"set") == 0 && way->variable_count < MOST_VARIABLES) {
        way->values[way->variable_count] = split_at(value, L'=');
        way->variables[way->variable_count++] = value;
    }
}

// Reads lines up to an empty one. Returns the text after that, or NULL at the end.
static WCHAR *read_paragraph(WCHAR *text, Way *way) {
    while (text != NULL) {
        WCHAR *line = text;
        text = split_at(line, L'\n');
        split_at(line, L'\r');
        if (line[0] == L'\0') {
            break;
        }
        WCHAR *value = split_at(line, L'=');
        if (value != NULL) {
            take_line(way, line, value);
        }
    }
    return text;
}

static BOOL is_usable(const Way *way) {
    BOOL leads_to_python = way->python != NULL || way->search != NULL;
    return leads_to_python && way->arguments != NULL && !way->lacks_a_file;
}

static void set_variables(const Way *way, BOOL is_wanted) {
    for (int index = 0; index < way->variable_count; index++) {
        SetEnvironmentVariableW(way->variables[index], is_wanted ? way->values[index] : NULL);
    }
}

#ifdef WINDOWLESS

// The report runs apart, so the exit code comes at once.
static void tell_of_failure(const Way *way, DWORD exit_code) {
    static WCHAR system_folder[MAX_PATH], status[20];
    static STARTUPINFOW startup = {.cb = sizeof startup};
    if (way->report != NULL && sees_only_windows()) {
        PROCESS_INFORMATION child;
        GetSystemDirectoryW(system_folder, MAX_PATH);
        wnsprintfW(status, ARRAYSIZE(status), L" %d", exit_code);
        WCHAR *line = python_command_line(way->python, way->report, status);
        CreateProcessW(way->python, line, NULL, NULL, FALSE, 0, NULL, system_folder, &startup, &child);
    }
}

#else

static void tell_of_failure(const Way *way, DWORD exit_code) {
    if (way->pauses && exit_code != CONTROL_C_EXIT) {
        hold_console();
    }
}

#endif

// The way's variables are set already. This returns only if the next way is to be tried.
static void follow(const Way *way, const WCHAR *typed) {
    DWORD exit_code = run(way->python, python_command_line(way->python, way->arguments, typed), NULL);
    if (exit_code == TRY_NEXT_WAY) {
        set_variables(way, FALSE);
        return;
    }
    if (exit_code != 0) {
        tell_of_failure(way, exit_code);
    }
    ExitProcess(exit_code);
}
