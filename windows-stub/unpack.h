// Unpacks the Python in this file into the shared part where the runtime would put the same download.

#pragma once

#include "label.h"
#include "text.h"

#include <wincrypt.h>

enum {
    DAMAGED = 69,
    CHUNK_BYTES = 1 << 20,
    // The bytes of setup.lock that the runtime locks. docs/architecture.md describes the protocol.
    FIRST_LOCKED_BYTE = 1 << 30,
    LOCKED_BYTES = 1 << 24,
    TRIES_FOR_LOCK_FILE = 100,
};

#define ELSEWHERE L"set PYEMPAQ_UNPACK_BASE_PATH to a folder "
#define ADVICE_ON_SPACE L"Free some disk space, or " ELSEWHERE L"on another disk."
#define ADVICE_ON_RIGHTS L"Check that folder's owner and permissions, or " ELSEWHERE L"that you can write to."

static _Noreturn void fail_as_damaged(const WCHAR *detail) {
    fail_with_code(DAMAGED, label->name, JOIN(L": this file is damaged (", detail, L"). Download it again."));
}

static const WCHAR *explain(DWORD error, const WCHAR *folder) {
    BOOL is_full = error == ERROR_DISK_FULL || error == ERROR_HANDLE_DISK_FULL || error == ERROR_DISK_QUOTA_EXCEEDED;
    const WCHAR *advice = is_full ? ADVICE_ON_SPACE : ADVICE_ON_RIGHTS;
    return JOIN(L": could not set up in ", folder, L": ", words_for(error), advice);
}

static HANDLE open_for_writing(const WCHAR *path, DWORD creation) {
    return CreateFileW(path, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, creation, 0, NULL);
}

static HANDLE open_own_file(const WCHAR *path) {
    return CreateFileW(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, NULL, OPEN_EXISTING, 0, NULL);
}

static void make_folders(const WCHAR *folder) {
    WCHAR *parent = JOIN(folder);
    for (WCHAR *separator = StrChrW(parent, L'\\'); separator != NULL; separator = StrChrW(separator + 1, L'\\')) {
        *separator = L'\0';
        CreateDirectoryW(parent, NULL);
        *separator = L'\\';
    }
    CreateDirectoryW(folder, NULL);
}

// As far as it can. It follows no link and no junction.
static void remove_tree(const WCHAR *path) {
    DWORD attributes = GetFileAttributesW(path);
    if (attributes == INVALID_FILE_ATTRIBUTES) {
        return;
    }
    if (!(attributes & FILE_ATTRIBUTE_DIRECTORY)) {
        SetFileAttributesW(path, FILE_ATTRIBUTE_NORMAL);
        DeleteFileW(path);
        return;
    }
    WIN32_FIND_DATAW entry;
    BOOL is_link = attributes & FILE_ATTRIBUTE_REPARSE_POINT;
    HANDLE listing = is_link ? INVALID_HANDLE_VALUE : FindFirstFileW(path_in(path, L"*"), &entry);
    if (listing != INVALID_HANDLE_VALUE) {
        do {
            if (StrCmpW(entry.cFileName, L".") != 0 && StrCmpW(entry.cFileName, L"..") != 0) {
                remove_tree(path_in(path, entry.cFileName));
            }
        } while (FindNextFileW(listing, &entry));
        FindClose(listing);
    }
    RemoveDirectoryW(path);
}

static OVERLAPPED lock_position = {.Offset = FIRST_LOCKED_BYTE};

// Makes the folder, and waits to be its only writer.
static HANDLE take_setup_lock(const WCHAR *folder) {
    // Whoever holds the lock may be removing the folder.
    for (int tries = 1;; tries++) {
        make_folders(folder);
        HANDLE file = open_for_writing(path_in(folder, L"setup.lock"), OPEN_ALWAYS);
        if (file != INVALID_HANDLE_VALUE) {
            LockFileEx(file, LOCKFILE_EXCLUSIVE_LOCK, 0, LOCKED_BYTES, 0, &lock_position);
            return file;
        }
        if (tries == TRIES_FOR_LOCK_FILE) {
            fail(label->name, explain(GetLastError(), folder));
        }
        Sleep(10);
    }
}

static BOOL is_expected_digest(HCRYPTHASH hash, const Part *part) {
    BYTE digest[sizeof part->sha256];
    DWORD size = sizeof digest;
    BOOL is_same = CryptGetHashParam(hash, HP_HASHVAL, digest, &size, 0);
    for (DWORD index = 0; is_same && index < size; index++) {
        is_same = digest[index] == part->sha256[index];
    }
    return is_same;
}

// Copies the archive out of this file. Returns Windows' error code, which is ERROR_CRC if the digest differs.
static DWORD copy_archive(const WCHAR *own_path, const Part *part, const WCHAR *copy_path) {
    HCRYPTPROV provider;
    HCRYPTHASH hash;
    if (!CryptAcquireContextW(&provider, NULL, NULL, PROV_RSA_AES, CRYPT_VERIFYCONTEXT) ||
        !CryptCreateHash(provider, CALG_SHA_256, 0, 0, &hash)) {
        return GetLastError();
    }
    HANDLE own = open_own_file(own_path);
    HANDLE copy = own == INVALID_HANDLE_VALUE ? own : open_for_writing(copy_path, CREATE_ALWAYS);
    if (copy == INVALID_HANDLE_VALUE) {
        return GetLastError();
    }
    SetFilePointer(own, part->offset, NULL, FILE_BEGIN);
    BYTE *chunk = allocate_zeroed(CHUNK_BYTES);
    DWORD error = NO_ERROR;
    for (DWORD left = part->size; left > 0 && error == NO_ERROR;) {
        DWORD size = 0, written;
        if (!ReadFile(own, chunk, min(left, (DWORD)CHUNK_BYTES), &size, NULL) || size == 0) {
            error = ERROR_CRC;
        } else if (!WriteFile(copy, chunk, size, &written, NULL)) {
            error = GetLastError();
        }
        CryptHashData(hash, chunk, size, 0);
        left -= size;
    }
    CloseHandle(own);
    CloseHandle(copy);
    return error == NO_ERROR && !is_expected_digest(hash, part) ? ERROR_CRC : error;
}

// Git's tar may come first on PATH. One in the current folder, among the downloads, must never be taken.
static const WCHAR *find_tar(void) {
    static WCHAR system_folder[MAX_PATH];
    GetSystemDirectoryW(system_folder, MAX_PATH);
    WCHAR *rest = JOIN(system_folder, L";", variable(L"PATH"));
    while (rest != NULL) {
        const WCHAR *folder = rest;
        rest = split_at(rest, L';');
        if (!PathIsRelativeW(folder) && exists(path_in(folder, L"tar.exe"))) {
            return path_in(folder, L"tar.exe");
        }
    }
    fail(label->name, L": needs tar.exe, which is a part of Windows 10 since version 1803. Update Windows.");
}

static const WCHAR *first_line_of(HANDLE file) {
    static char bytes[300];
    static WCHAR line[sizeof bytes + 1];
    DWORD size = 0;
    SetFilePointer(file, 0, NULL, FILE_BEGIN);
    ReadFile(file, bytes, sizeof bytes, &size, NULL);
    MultiByteToWideChar(CP_ACP, 0, bytes, size, line, sizeof bytes);
    line[StrCSpnW(line, L"\r\n")] = L'\0';
    return line;
}

// Returns what went wrong, or NULL. tar garbles a path that has accents, so it gets plain names in its current folder.
static const WCHAR *run_tar(const WCHAR *tar, const WCHAR *folder) {
    static SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    static STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
    HANDLE log = CreateFileW(path_in(folder, L"tar.log"), GENERIC_READ | GENERIC_WRITE, 0, &inherited, CREATE_ALWAYS,
                             FILE_FLAG_DELETE_ON_CLOSE, NULL);
    startup.hStdInput = CreateFileW(L"NUL", GENERIC_READ, FILE_SHARE_READ, &inherited, OPEN_EXISTING, 0, NULL);
    startup.hStdOutput = startup.hStdError = log;
    PROCESS_INFORMATION child;
    WCHAR *line = JOIN(L"tar.exe -xf download -C files");
    const WCHAR *problem = NULL;
    DWORD flags = CREATE_SUSPENDED | CREATE_NO_WINDOW;
    if (CreateProcessW(tar, line, NULL, NULL, TRUE, flags, NULL, folder, &startup, &child)) {
        end_with_this_process(child.hProcess);
        ResumeThread(child.hThread);
        if (exit_code_of(child.hProcess) != 0) {
            problem = JOIN(L": could not unpack Python in ", folder, L" (", first_line_of(log), L"). " ADVICE_ON_SPACE);
        }
    } else {
        problem = JOIN(L": ", tar, L" could not be started: ", words_for(GetLastError()));
    }
    CloseHandle(startup.hStdInput);
    CloseHandle(log);
    return problem;
}

// Adds the part's files to those in the folder. If that fails, none of them stays.
static void unpack_part(const WCHAR *own_path, const Part *part, const WCHAR *folder) {
    const WCHAR *tar = find_tar();
    const WCHAR *files = path_in(folder, L"files");
    const WCHAR *archive = path_in(folder, L"download");
    DWORD error = copy_archive(own_path, part, archive);
    const WCHAR *problem = NULL;
    if (error == NO_ERROR) {
        CreateDirectoryW(files, NULL);
        problem = run_tar(tar, folder);
    } else {
        problem = explain(error, folder);
    }
    remove_tree(archive);
    if (problem != NULL) {
        remove_tree(files);
        if (error == ERROR_CRC) {
            fail_as_damaged(L"its Python does not match its digest");
        }
        fail(label->name, problem);
    }
}

// The files count once "ready" is there, so the next start clears away what a kill has left.
static void unpack_under_lock(const WCHAR *own_path, const WCHAR *folder) {
    const WCHAR *ready = path_in(folder, L"ready");
    remove_tree(ready);
    remove_tree(path_in(folder, L"files"));
    unpack_part(own_path, &label->python, folder);
    if (label->bytecode.size > 0) {
        unpack_part(own_path, &label->bytecode, folder);
    }
    CloseHandle(open_for_writing(ready, CREATE_ALWAYS));
}

// A clean-up must first delete "ready", which it cannot while that is open. Returns NULL if the Python is not there.
static HANDLE claim_python(const WCHAR *folder) {
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE;
    HANDLE claim = CreateFileW(path_in(folder, L"ready"), GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
    if (claim == INVALID_HANDLE_VALUE) {
        return NULL;
    }
    if (!exists(path_in(folder, L"files\\python\\python.exe"))) {
        CloseHandle(claim);
        return NULL;
    }
    return claim;
}

// Returns the claim.
static HANDLE unpack_python(const WCHAR *own_path, const WCHAR *folder) {
    HANDLE lock = take_setup_lock(folder);
    HANDLE claim = claim_python(folder);
    if (claim == NULL) {
        unpack_under_lock(own_path, folder);
        claim = claim_python(folder);
    }
    UnlockFileEx(lock, 0, LOCKED_BYTES, 0, &lock_position);
    CloseHandle(lock);
    return claim;
}
