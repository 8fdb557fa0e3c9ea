// Texts, paths and variables. Nothing is freed, since the program does little and then only waits.

#pragma once

#include "common.h"

// The parts end with NULL.
static WCHAR *join_parts(const WCHAR *const *parts) {
    int length = 1;
    for (int index = 0; parts[index] != NULL; index++) {
        length += lstrlenW(parts[index]);
    }
    WCHAR *text = allocate_zeroed(length * sizeof(WCHAR));
    for (int index = 0; parts[index] != NULL; index++) {
        StrCatBuffW(text, parts[index], length);
    }
    return text;
}

#define JOIN(...) join_parts((const WCHAR *const[]){__VA_ARGS__, NULL})

static inline WCHAR *path_in(const WCHAR *folder, const WCHAR *name) {
    BOOL ends_in_separator = folder[lstrlenW(folder) - 1] == L'\\';
    return JOIN(folder, ends_in_separator ? L"" : L"\\", name);
}

static BOOL exists(const WCHAR *path) {
    return GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES;
}

// NULL if it is unset or empty.
static WCHAR *variable(const WCHAR *name) {
    WCHAR *value = allocate_zeroed(LONGEST_TEXT * sizeof(WCHAR));
    return GetEnvironmentVariableW(name, value, LONGEST_TEXT) > 0 ? value : NULL;
}
