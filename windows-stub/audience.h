// Whether anybody reads what is written. python-runtime/_pyempaq/ui/audience.py has the whole rule.

#pragma once

#include "text.h"

#ifdef WINDOWLESS

static BOOL is_on(const WCHAR *value) {
    return value != NULL && StrCmpW(value, L"0") != 0 && StrCmpIW(value, L"false") != 0 && StrCmpIW(value, L"no") != 0;
}

static BOOL allows_windows(void) {
    const WCHAR *wish = variable(L"PYEMPAQ_GUI");
    return wish != NULL ? is_on(wish) : !is_on(variable(L"CI")) && variable(L"SSH_CONNECTION") == NULL;
}

// Explorer gives no streams.
static BOOL sees_only_windows(void) {
    BOOL has_stderr = GetFileType(GetStdHandle(STD_ERROR_HANDLE)) != FILE_TYPE_UNKNOWN;
    return !has_stderr && (variable(L"_PYEMPAQ_UNSEEN") != NULL || allows_windows());
}

static void show_failure(const WCHAR *message) {
    if (sees_only_windows()) {
        MessageBoxW(NULL, message, L"The program could not start", MB_ICONERROR);
    } else {
        write_to_standard_error(message);
    }
}

#else

// After a double-click no shell is attached to the console, which would close with the message in it.
static void hold_console(void) {
    DWORD process, mode;
    HANDLE keyboard = GetStdHandle(STD_INPUT_HANDLE);
    BOOL is_all_on_console = GetConsoleMode(keyboard, &mode) && GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
    if (is_all_on_console && GetConsoleProcessList(&process, 1) == 1 && variable(L"CI") == NULL) {
        WCHAR typed;
        DWORD count;
        write_to_standard_error(L"\r\nPress Enter to close this window.\r\n");
        ReadConsoleW(keyboard, &typed, 1, &count, NULL);
    }
}

#endif
