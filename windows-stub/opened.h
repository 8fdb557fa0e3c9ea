// A file or a URL that the program is to open. Windows pastes it into the command line as it is, quotes and all.

#pragma once

#include "text.h"

#define OPEN_FLAG L"--pyempaq-open "

// By the C runtime's rules: a quote needs a backslash, and backslashes in front of a quote count double.
static const WCHAR *as_one_argument(const WCHAR *text) {
    WCHAR *argument = allocate_zeroed((2 * lstrlenW(text) + 4) * sizeof(WCHAR));
    WCHAR *end = argument;
    *end++ = L' ';
    *end++ = L'"';
    for (; *text != L'\0'; text++) {
        WCHAR after_backslashes = text[StrSpnW(text, L"\\")];
        if (after_backslashes == L'"' || after_backslashes == L'\0') {
            *end++ = L'\\';
        }
        *end++ = *text;
    }
    *end = L'"';
    return argument;
}

// A whole path and a URL can pass neither for an option nor for an action.
static const WCHAR *whole_path_or_url(const WCHAR *text) {
    static WCHAR path[LONGEST_TEXT];
    BOOL has_drive_or_scheme = text[0] != L'-' && StrChrW(text, L':') != NULL;
    if (has_drive_or_scheme) {
        return text;
    }
    GetFullPathNameW(text, LONGEST_TEXT, path, NULL);
    return path;
}

// What the user has typed, untouched. But all that follows the flag is one argument.
static const WCHAR *arguments_for_program(void) {
    const WCHAR *typed = users_arguments();
    const WCHAR *first = typed + StrSpnW(typed, L" \t");
    if (StrCmpNW(first, OPEN_FLAG, lstrlenW(OPEN_FLAG)) != 0) {
        return typed;
    }
    WCHAR *opened = JOIN(first + lstrlenW(OPEN_FLAG));
    int length = lstrlenW(opened);
    if (length >= 2 && opened[0] == L'"' && opened[length - 1] == L'"') {
        opened[length - 1] = L'\0';
        opened++;
    }
    return as_one_argument(whole_path_or_url(opened));
}
