@echo off
rem Gets a Python, fetches the newest release of the program, checks its digest, and puts its commands on your PATH.
setlocal DisableDelayedExpansion
set "pyempaq_name=app"
set "pyempaq_code=68"

rem Sets pyempaq_python, and goes on at :run.
set "pyempaq_python="
rem A stray python.exe among the downloads must not be started.
set "NoDefaultCurrentDirectoryInExePath=1"
for %%P in (py.exe python.exe python3.exe) do call :try_on_path %%P
if defined pyempaq_python goto run

set "pyempaq_sha="
set "pyempaq_url="
set "pyempaq_mirrored="

if not defined pyempaq_sha goto no_python
if defined pyempaq_mirrored if defined PYEMPAQ_PYTHON_MIRROR set "pyempaq_url=%PYEMPAQ_PYTHON_MIRROR%/%pyempaq_mirrored%"
set "pyempaq_base=%LOCALAPPDATA%\pyempaq"
if defined PYEMPAQ_UNPACK_BASE_PATH set "pyempaq_base=%PYEMPAQ_UNPACK_BASE_PATH%"
rem The pack's own place for it, so that uninstalling removes it.
set "pyempaq_folder=%pyempaq_base%\.shared\%pyempaq_name%\python-%pyempaq_sha:~0,20%"
if exist "%pyempaq_folder%\ready" call :try_downloaded
if defined pyempaq_python goto run

if exist "%pyempaq_folder%\files" rmdir /s /q "%pyempaq_folder%\files"
mkdir "%pyempaq_folder%\files"
set "pyempaq_archive=%~dp0python-%pyempaq_sha:~0,20%"
if not defined pyempaq_url goto check
set "pyempaq_archive=%pyempaq_folder%\download"
echo Downloading Python... 1>&2
curl.exe -fLg -# --retry 2 --connect-timeout 30 --speed-limit 1 --speed-time 30 -o "%pyempaq_archive%" "%pyempaq_url%"
if not "%errorlevel%"=="0" goto download_failed
:check
certutil.exe -hashfile "%pyempaq_archive%" SHA256 >"%pyempaq_folder%\digest"
findstr.exe /i /c:"%pyempaq_sha%" "%pyempaq_folder%\digest" >nul
if not "%errorlevel%"=="0" goto wrong_digest
tar.exe -xf "%pyempaq_archive%" -C "%pyempaq_folder%\files"
if not "%errorlevel%"=="0" goto download_failed
if defined pyempaq_url del "%pyempaq_archive%"
call :try_downloaded
if not defined pyempaq_python goto download_failed
echo.>"%pyempaq_folder%\ready"
goto run

:try_downloaded
for %%P in (python\python.exe Scripts\python.exe python.exe) do call :try_in_download %%P
exit /b

:try_in_download
set "pyempaq_candidate=%pyempaq_folder%\files\%1"
goto try

:try_on_path
set "pyempaq_candidate=%1"

:try
if defined pyempaq_python exit /b
rem Success is a code of its own, which nothing but a suitable Python gives.
"%pyempaq_candidate%" -I -c "import operator, sys; sys.exit(42 * all([operator.ge(list(sys.version_info[:2]), [3, 7])]))" <nul >nul 2>nul
if "%errorlevel%"=="42" set "pyempaq_python=%pyempaq_candidate%"
exit /b

:wrong_digest
echo The download of Python is not the expected file: its SHA-256 differs. 1>&2
goto stop

:download_failed
echo Could not fetch Python. Check the network, or install Python from https://www.python.org/downloads/ 1>&2
goto stop

:no_python
echo This program needs Python 3.7 or later. Get it at https://www.python.org/downloads/ 1>&2
set "pyempaq_code=64"

:stop
if not defined CI if not defined _PYEMPAQ_LINKED pause 1>&2
exit /b %pyempaq_code%

:run
set "pyempaq_work=%TEMP%\pyempaq-%RANDOM%%RANDOM%"
set "pyempaq_pack=%pyempaq_work%\%pyempaq_name%.pyz"
mkdir "%pyempaq_work%"
curl.exe -fLgsS --retry 2 --connect-timeout 30 --speed-limit 1 --speed-time 30 -o "%pyempaq_work%\manifest" "http://127.0.0.1:1/releases/latest/download/app.json"
if not "%errorlevel%"=="0" goto not_fetched
curl.exe -fLg -# --retry 2 --connect-timeout 30 --speed-limit 1 --speed-time 30 -o "%pyempaq_pack%" "http://127.0.0.1:1/releases/latest/download/app.pyz"
if not "%errorlevel%"=="0" goto not_fetched
"%pyempaq_python%" -I -c "import hashlib, json, sys; described, pack = (open(name, 'rb').read() for name in sys.argv[1:]); sys.exit(0 if json.loads(described)['sha256'] == hashlib.sha256(pack).hexdigest() else 1)" "%pyempaq_work%\manifest" "%pyempaq_pack%" 2>nul
if not "%errorlevel%"=="0" goto not_published
set "_PYEMPAQ_SWITCH=install"
"%pyempaq_python%" "%pyempaq_pack%" --pyempaq-action=link
set "pyempaq_code=%errorlevel%"
goto finish

:not_fetched
echo Could not download the program. Check the network. 1>&2
goto finish

:not_published
echo The download is not the published file: its SHA-256 differs. Nothing was installed. 1>&2

:finish
rmdir /s /q "%pyempaq_work%"
if "%pyempaq_code%"=="0" exit /b 0
goto stop
