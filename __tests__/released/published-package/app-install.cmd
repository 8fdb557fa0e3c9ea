@echo off
rem Gets a Python, fetches the newest release of the program, checks its digest, and puts its commands on your PATH.
setlocal DisableDelayedExpansion
set "pyempaq_name=app"
set "pyempaq_code=68"

rem Sets pyempaq_python, and goes on at :run. Any Python will do, since the pack then picks a good one.
set "pyempaq_python="
set "pyempaq_store="
rem A stray python.exe among the downloads must not be started.
set "NoDefaultCurrentDirectoryInExePath=1"
if defined PYEMPAQ_USE_PYTHON goto named
for %%P in (py.exe python.exe python3.exe) do call :try_on_path %%P
if not defined pyempaq_python goto download
if not "%pyempaq_tried%"=="py.exe" goto run

rem py picks by a file's first line, so it might run the pack with another Python than the one that has answered.
set "pyempaq_report=%TEMP%\pyempaq-python-%RANDOM%%RANDOM%"
"%pyempaq_python%" -I -c "import os, sys; open(sys.argv[1], 'wb').write((sys.executable + os.linesep).encode('oem', 'ignore'))" "%pyempaq_report%" <nul >nul 2>nul
if not exist "%pyempaq_report%" goto run
set "pyempaq_reported="
set /p pyempaq_reported=<"%pyempaq_report%"
del "%pyempaq_report%"
if exist "%pyempaq_reported%" set "pyempaq_python=%pyempaq_reported%"
goto run

:named
set "pyempaq_candidate=%PYEMPAQ_USE_PYTHON:"=%"
if "%pyempaq_candidate%"=="download" goto download
call :try
if defined pyempaq_python goto run
if defined pyempaq_store goto last_resort
echo PYEMPAQ_USE_PYTHON names no usable Python. Give the path of Python 3.7 or later, or "download". 1>&2
set "pyempaq_code=64"
goto stop

:download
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
if not defined pyempaq_url copy /b /y "%~dp0python-%pyempaq_sha:~0,20%" "%pyempaq_folder%\download" >nul
pushd "%pyempaq_folder%"
if not "%errorlevel%"=="0" goto download_failed
call :fetch_here
set "pyempaq_answer=%errorlevel%"
if exist download del download
popd
if "%pyempaq_answer%"=="2" goto wrong_digest
if not "%pyempaq_answer%"=="0" goto download_failed
call :try_downloaded
if not defined pyempaq_python goto download_failed
echo.>"%pyempaq_folder%\ready"
goto run

:choose_curl
set "pyempaq_curl=curl.exe -fLg --retry 2 --connect-timeout 30 --speed-limit 1 --speed-time 30"
rem A company's proxy often offers no list of revoked certificates. A curl before 7.70 lacks this option.
curl.exe --ssl-revoke-best-effort --version >nul 2>nul
if "%errorlevel%"=="0" set "pyempaq_curl=%pyempaq_curl% --ssl-revoke-best-effort"
exit /b

:fetch_here
rem Windows' tools garble a path that has accents, so these get plain names in the current folder.
if not defined pyempaq_url goto check
echo Downloading Python... 1>&2
call :choose_curl
%pyempaq_curl% -# -o download "%pyempaq_url%"
if not "%errorlevel%"=="0" exit /b 1
:check
certutil.exe -hashfile download SHA256 >digest
findstr.exe /i /c:"%pyempaq_sha%" digest >nul
if not "%errorlevel%"=="0" exit /b 2
rem Git's tar may come first on PATH, and reads no zip.
set "pyempaq_tar=%SystemRoot%\System32\tar.exe"
if not exist "%pyempaq_tar%" set "pyempaq_tar=tar.exe"
"%pyempaq_tar%" -xf download -C files
if not "%errorlevel%"=="0" exit /b 1
exit /b 0

:try_downloaded
for %%P in (python\python.exe Scripts\python.exe python.exe) do call :try_in_download %%P
exit /b

:try_in_download
set "pyempaq_candidate=%pyempaq_folder%\files\%1"
goto try

:try_on_path
if defined pyempaq_python exit /b
set "pyempaq_tried=%1"
rem By its whole path, since the program is started without the variable that rules out the current folder.
set "pyempaq_candidate=%~$PATH:1"
if not defined pyempaq_candidate set "pyempaq_candidate=%1"

:try
if defined pyempaq_python exit /b
rem Success has codes of its own, which nothing but a Python gives. No question may make py install one.
setlocal
set "PYTHON_MANAGER_AUTOMATIC_INSTALL=false"
"%pyempaq_candidate%" -I -c "import json, operator, sys, zipfile, zlib; operator.ge(sys.version_info, (3, 7)) or sys.exit(1); sys.exit(43 if 'windowsapps' in sys.base_prefix.lower() else 42)" <nul >nul 2>nul
endlocal & set "pyempaq_answer=%errorlevel%"
if "%pyempaq_answer%"=="42" set "pyempaq_python=%pyempaq_candidate%"
rem What the Microsoft Store's Python downloads lands in its own package, so that one is a last resort.
if "%pyempaq_answer%"=="43" set "pyempaq_store=%pyempaq_candidate%"
exit /b

:wrong_digest
echo The download of Python is not the expected file: its SHA-256 differs. 1>&2
goto last_resort

:download_failed
echo Could not fetch Python. Check the network, or install Python from https://www.python.org/downloads/ 1>&2
goto last_resort

:no_python
if defined pyempaq_store goto last_resort
if defined PYEMPAQ_USE_PYTHON echo PYEMPAQ_USE_PYTHON is "download", but this program names no Python to download for this system. 1>&2
echo This program needs Python 3.7 or later. Get it at https://www.python.org/downloads/ 1>&2
set "pyempaq_code=64"

:last_resort
if not defined pyempaq_store goto stop
set "pyempaq_python=%pyempaq_store%"
goto run

:stop
if not defined CI if not defined _PYEMPAQ_LINKED pause 1>&2
exit /b %pyempaq_code%

:run
set "pyempaq_releases=http://127.0.0.1:1/releases/latest/download"
if not defined PYEMPAQ_RELEASE_MIRROR goto fetch
"%pyempaq_python%" -I -c "import os, re, sys; sys.exit(not re.fullmatch(r'https://[^\s\x22]+|http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/[^\s\x22]*)?', os.environ['PYEMPAQ_RELEASE_MIRROR']))"
if not "%errorlevel%"=="0" goto unsafe_mirror
set "pyempaq_releases=%PYEMPAQ_RELEASE_MIRROR%"
if "%pyempaq_releases:~-1%"=="/" set "pyempaq_releases=%pyempaq_releases:~0,-1%"

:fetch
call :choose_curl
set "pyempaq_work=%TEMP%\pyempaq-%RANDOM%%RANDOM%"
set "pyempaq_pack=%pyempaq_work%\download.pyz"
mkdir "%pyempaq_work%"
pushd "%pyempaq_work%"
if not "%errorlevel%"=="0" goto not_fetched
%pyempaq_curl% -sS -o manifest "%pyempaq_releases%/app.json"
if "%errorlevel%"=="0" %pyempaq_curl% -# -o download.pyz "%pyempaq_releases%/app.pyz"
set "pyempaq_answer=%errorlevel%"
popd
if not "%pyempaq_answer%"=="0" goto not_fetched
"%pyempaq_python%" -I -c "import hashlib, json, sys; described, pack = (open(name, 'rb').read() for name in sys.argv[1:]); sys.exit(0 if json.loads(described)['sha256'] == hashlib.sha256(pack).hexdigest() else 1)" "%pyempaq_work%\manifest" "%pyempaq_pack%" 2>nul
if not "%errorlevel%"=="0" goto not_published
endlocal & setlocal DisableDelayedExpansion & set "pyempaq_work=%pyempaq_work%" & set "_PYEMPAQ_SWITCH=install" & "%pyempaq_python%" "%pyempaq_pack%" --pyempaq-action=link
set "pyempaq_code=%errorlevel%"
goto finish

:unsafe_mirror
echo PYEMPAQ_RELEASE_MIRROR must be a folder's URL, with https, or with http on loopback. 1>&2
goto stop

:not_fetched
echo Could not download the program. Check the network. 1>&2
goto finish

:not_published
echo The download is not the published file: its SHA-256 differs. Nothing was installed. 1>&2

:finish
rmdir /s /q "%pyempaq_work%"
if "%pyempaq_code%"=="0" exit /b 0
goto stop
