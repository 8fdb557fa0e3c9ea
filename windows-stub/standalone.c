// The start of a standalone file. It unpacks the Python that lies behind it, once, and has that run the file as a pack.
// docs/format.md describes the file.

#include "audience.h"
#include "common.h"
#include "label.h"
#include "progress.h"
#include "text.h"
#include "unpack.h"
#include "ways.h"

enum { BASE_MISSING = 65, BASE_NOT_A_FOLDER = 66, ZIP_END_RECORD_BYTES = 22 };

#ifdef WINDOWLESS

#define INTERPRETER L"files\\python\\pythonw.exe"

static void show(const WCHAR *message) {
    hide_progress();
    show_failure(message);
}

#else

#define INTERPRETER L"files\\python\\python.exe"

static void show(const WCHAR *message) {
    hide_progress();
    write_to_standard_error(message);
    hold_console();
}

#endif

static const WCHAR *usual_base_folder(void) {
    const WCHAR *local = variable(L"LOCALAPPDATA");
    if (local != NULL) {
        return path_in(local, L"pyempaq");
    }
    const WCHAR *home = variable(L"USERPROFILE");
    if (home == NULL) {
        fail(label->name, L": there is no home folder to install in. Set USERPROFILE, or " ELSEWHERE L"of yours.");
    }
    return path_in(home, L"AppData\\Local\\pyempaq");
}

static BOOL is_folder(const WCHAR *path) {
    return exists(path) && (GetFileAttributesW(path) & FILE_ATTRIBUTE_DIRECTORY);
}

static const WCHAR *portable_folder(const WCHAR *own_path) {
    WCHAR *folder = JOIN(own_path);
    *StrRChrW(folder, NULL, L'\\') = L'\0';
    return JOIN(folder, L"\\", label->name, L"-data");
}

// As the runtime finds it.
static const WCHAR *base_folder(const WCHAR *own_path) {
    static WCHAR base[LONGEST_TEXT];
    const WCHAR *named = variable(L"PYEMPAQ_UNPACK_BASE_PATH");
    if (named == NULL) {
        return is_folder(portable_folder(own_path)) ? portable_folder(own_path) : usual_base_folder();
    }
    GetFullPathNameW(named, LONGEST_TEXT, base, NULL);
    const WCHAR *subject = JOIN(label->name, L": PYEMPAQ_UNPACK_BASE_PATH is ", base);
    if (!exists(base)) {
        fail_with_code(BASE_MISSING, subject, L", which does not exist.");
    }
    if (!is_folder(base)) {
        fail_with_code(BASE_NOT_A_FOLDER, subject, L", which is not a folder.");
    }
    SetEnvironmentVariableW(L"PYEMPAQ_UNPACK_BASE_PATH", base); // The program may change its folder.
    return base;
}

// Python would take a file whose end is missing for a script. A zip ends in a record that starts with "PK".
static void refuse_if_incomplete(const WCHAR *own_path) {
    static char record[ZIP_END_RECORD_BYTES];
    HANDLE own = open_own_file(own_path);
    if (own == INVALID_HANDLE_VALUE) {
        return;
    }
    DWORD size = 0;
    SetFilePointer(own, label->file_size - sizeof record, NULL, FILE_BEGIN);
    ReadFile(own, record, sizeof record, &size, NULL);
    CloseHandle(own);
    if (size < sizeof record) {
        fail_as_damaged(L"it is cut short");
    }
    if (record[0] != 'P' || record[1] != 'K') {
        fail_as_damaged(L"its end is missing");
    }
}

// The user's settings are meant for another Python. The runtime's install/shield.py has the same list.
static void shield_python(void) {
    SetEnvironmentVariableW(L"PYTHONHOME", NULL);
    SetEnvironmentVariableW(L"PYTHONPLATLIBDIR", NULL);
    SetEnvironmentVariableW(L"PYTHONDONTWRITEBYTECODE", NULL);
    SetEnvironmentVariableW(L"PYTHONNOUSERSITE", L"1");
}

// The runtime takes the claim over, so that it can give it up when it is to remove this very Python.
static DWORD run_with_claim(const WCHAR *python, WCHAR *command_line, HANDLE claim) {
    static WCHAR number[20];
    if (claim == NULL) {
        return run(python, command_line, NULL);
    }
    wnsprintfW(number, ARRAYSIZE(number), L"%u", HandleToULong(claim));
    SetEnvironmentVariableW(L"_PYEMPAQ_CLAIM", number);
    SetHandleInformation(claim, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    HANDLE child = start_child(python, command_line, NULL);
    CloseHandle(claim);
    return exit_code_of(child);
}

// Once this version is set up, the runtime has left a way to its very process. This returns if there is none that works.
static void start_directly(const WCHAR *python_folder, const WCHAR *quoted_own_path) {
    Way *way = allocate_zeroed(sizeof(Way));
    read_paragraph(read_text(JOIN(python_folder, L"\\files\\python\\", label->content_id, L".pyempaq")), way);
    // In a folder that has been copied, it leads to the original.
    if (is_usable(way) && way->python != NULL && StrCmpNIW(way->python, python_folder, lstrlenW(python_folder)) == 0) {
        set_variables(way, TRUE);
        follow(way, JOIN(L" ", quoted_own_path, users_arguments()));
    }
}

_Noreturn void start(void) {
    static WCHAR own_path[LONGEST_TEXT];
    // This file lies among the downloads, where any library might.
    SetDefaultDllDirectories(LOAD_LIBRARY_SEARCH_SYSTEM32);
    GetModuleFileNameW(NULL, own_path, LONGEST_TEXT);
    read_label();
    if (label == NULL) {
        fail_with_code(DAMAGED, own_path, L": this file is damaged (it has no label). Download it again.");
    }
    refuse_if_incomplete(own_path);

    const WCHAR *shared = path_in(path_in(base_folder(own_path), L".shared"), label->name);
    const WCHAR *folder = path_in(shared, label->python_folder);
    HANDLE claim = claim_python(folder);
    if (claim == NULL) {
        show_progress();
        claim = unpack_python(own_path, folder);
        hand_progress_over();
    }

    const WCHAR *quoted_own_path = JOIN(L"\"", own_path, L"\"");
    SetConsoleCtrlHandler(leave_event_to_program, TRUE);
    if (variable(L"_PYEMPAQ_WINDOW") == NULL) {
        start_directly(folder, quoted_own_path);
    }
    shield_python(); // The direct way has set these itself, and has taken them away again.
    SetEnvironmentVariableW(L"_PYEMPAQ_STANDALONE", L"1");
    const WCHAR *python = path_in(folder, INTERPRETER);
    ExitProcess(run_with_claim(python, python_command_line(python, quoted_own_path, users_arguments()), claim));
}
