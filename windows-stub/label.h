// What packing has written into this program's resources. src/pack/standalone/windows-starter.ts has the same layout.

#pragma once

#include "common.h"

// An archive in this file.
typedef struct {
    DWORD offset;
    DWORD size;
    BYTE sha256[32];
} Part;

typedef struct {
    DWORD file_size; // Before any signature was added.
    Part python;
    Part bytecode; // Its size may be 0.
    WCHAR python_folder[32];
    WCHAR content_id[32];
    WCHAR name[256];
    WCHAR title[256];
} Label;

// NULL in a file that packing has not written.
static const Label *label;

static void read_label(void) {
    HRSRC resource = FindResourceW(NULL, L"PYEMPAQ", (const WCHAR *)RT_RCDATA);
    if (resource != NULL && SizeofResource(NULL, resource) == sizeof(Label)) {
        label = LockResource(LoadResource(NULL, resource));
    }
}
