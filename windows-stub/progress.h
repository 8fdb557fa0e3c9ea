// Shows that Python is being unpacked: in a window for a program without a console, and else in one line.

#pragma once

#include "audience.h"
#include "label.h"
#include "text.h"

#ifdef WINDOWLESS

#include <commctrl.h>

// In the pixels of a screen that is not scaled.
enum { WINDOW_WIDTH = 400, WINDOW_HEIGHT = 130, MARGIN = 20, TEXT_HEIGHT = 30, BAR_HEIGHT = 18, USUAL_DOTS_PER_INCH = 96 };

enum { CANCELLED = 130 };

enum { UNPACKING_HAS_ENDED = WM_APP }; // The runtime sends it too.

static HWND progress_window;

static int scaled(int pixels) {
    HDC screen = GetDC(NULL);
    int dots_per_inch = GetDeviceCaps(screen, LOGPIXELSY);
    ReleaseDC(NULL, screen);
    return MulDiv(pixels, dots_per_inch, USUAL_DOTS_PER_INCH);
}

static HFONT message_font(void) {
    static NONCLIENTMETRICSW metrics = {.cbSize = sizeof metrics};
    SystemParametersInfoW(SPI_GETNONCLIENTMETRICS, sizeof metrics, &metrics, 0);
    return CreateFontIndirectW(&metrics.lfMessageFont);
}

static LRESULT CALLBACK handle_message(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_CLOSE) {
        ExitProcess(CANCELLED); // tar or Python ends with this process, and the next start begins anew.
    }
    if (message == UNPACKING_HAS_ENDED) {
        AllowSetForegroundWindow(ASFW_ANY); // The next window is another process's.
        progress_window = NULL;
        DestroyWindow(window);
        PostQuitMessage(0);
        return 0;
    }
    return DefWindowProcW(window, message, first, second);
}

static HWND open_window(void) {
    static WNDCLASSW kind;
    kind.lpfnWndProc = handle_message;
    kind.hInstance = GetModuleHandleW(NULL);
    kind.hIcon = LoadIconW(kind.hInstance, MAKEINTRESOURCEW(1));
    kind.hCursor = LoadCursorW(NULL, (const WCHAR *)IDC_APPSTARTING);
    kind.hbrBackground = GetSysColorBrush(COLOR_BTNFACE);
    kind.lpszClassName = L"pyempaq";
    RegisterClassW(&kind);
    InitCommonControls();

    int left = (GetSystemMetrics(SM_CXSCREEN) - scaled(WINDOW_WIDTH)) / 2;
    int top = (GetSystemMetrics(SM_CYSCREEN) - scaled(WINDOW_HEIGHT)) / 2;
    HWND window = CreateWindowW(kind.lpszClassName, label->title, WS_CAPTION | WS_SYSMENU, left, top,
                                scaled(WINDOW_WIDTH), scaled(WINDOW_HEIGHT), NULL, NULL, kind.hInstance, NULL);
    RECT inside;
    GetClientRect(window, &inside);
    int margin = scaled(MARGIN);
    int width = inside.right - 2 * margin;
    HWND text = CreateWindowW(L"STATIC", L"Getting ready for the first start...", WS_CHILD | WS_VISIBLE, margin, margin,
                              width, scaled(TEXT_HEIGHT), window, NULL, kind.hInstance, NULL);
    SendMessageW(text, WM_SETFONT, (WPARAM)message_font(), FALSE);
    HWND bar = CreateWindowW(PROGRESS_CLASSW, L"", WS_CHILD | WS_VISIBLE | PBS_MARQUEE, margin,
                             margin + scaled(TEXT_HEIGHT), width, scaled(BAR_HEIGHT), window, NULL, kind.hInstance, NULL);
    SendMessageW(bar, PBM_SETMARQUEE, TRUE, 0);
    ShowWindow(window, SW_SHOW);
    return window;
}

// It has a thread of its own, so that it moves while the first one waits.
static DWORD WINAPI keep_window_alive(void *is_open) {
    progress_window = open_window();
    SetEvent(is_open);
    MSG message;
    while (GetMessageW(&message, NULL, 0, 0) > 0) {
        DispatchMessageW(&message);
    }
    return 0;
}

static void show_progress(void) {
    HANDLE is_open = CreateEventW(NULL, TRUE, FALSE, NULL);
    if (allows_windows() && CreateThread(NULL, 0, keep_window_alive, is_open, 0, NULL) != NULL) {
        WaitForSingleObject(is_open, INFINITE);
    }
}

// A window that was only hidden could still be told to close, and would take the running program with it.
static void hide_progress(void) {
    if (progress_window != NULL) {
        SendMessageW(progress_window, UNPACKING_HAS_ENDED, 0, 0);
    }
}

// The window stays until the runtime shows its own, or starts the program.
static void hand_progress_over(void) {
    static WCHAR handle[20];
    if (progress_window != NULL) {
        wnsprintfW(handle, ARRAYSIZE(handle), L"%u", HandleToULong(progress_window));
        SetEnvironmentVariableW(L"_PYEMPAQ_WINDOW", handle);
    }
}

#else

static WCHAR *progress_line;

// Nothing is written to a pipe or a file.
static void write_to_console(const WCHAR *text) {
    DWORD written;
    WriteConsoleW(GetStdHandle(STD_ERROR_HANDLE), text, lstrlenW(text), &written, NULL);
}

static void show_progress(void) {
    progress_line = JOIN(label->name, L": unpacking Python");
    write_to_console(progress_line);
}

static void hide_progress(void) {
    if (progress_line == NULL) {
        return;
    }
    for (WCHAR *letter = progress_line; *letter != L'\0'; letter++) {
        *letter = L' ';
    }
    write_to_console(JOIN(L"\r", progress_line, L"\r"));
    progress_line = NULL;
}

static void hand_progress_over(void) {
    hide_progress();
}

#endif
