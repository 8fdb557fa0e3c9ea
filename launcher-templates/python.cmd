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
"%pyempaq_python%" -I -c "@REPORT_PATH@" "%pyempaq_report%" <nul >nul 2>nul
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
echo PYEMPAQ_USE_PYTHON names no usable Python. Give the path of @NEEDS@, or "download". 1>&2
set "pyempaq_code=64"
goto stop

:download
set "pyempaq_sha="
set "pyempaq_url="
set "pyempaq_mirrored="
@DOWNLOADS@
if not defined pyempaq_sha goto no_python
if defined pyempaq_mirrored if defined PYEMPAQ_PYTHON_MIRROR set "pyempaq_url=%PYEMPAQ_PYTHON_MIRROR%/%pyempaq_mirrored%"
set "pyempaq_base=%LOCALAPPDATA%\pyempaq"
if defined PYEMPAQ_UNPACK_BASE_PATH set "pyempaq_base=%PYEMPAQ_UNPACK_BASE_PATH%"
rem The pack's own place for it, so that uninstalling removes it.
set "pyempaq_folder=%pyempaq_base%\.shared\%pyempaq_name%\python-%pyempaq_sha:~0,20%"
if exist "%pyempaq_folder%\ready" call :try_downloaded
if defined pyempaq_python goto run

if not exist "%pyempaq_folder%" mkdir "%pyempaq_folder%"
set "pyempaq_waits=0"

:take_turn
rem cmd has no locks, but only one script at a time can have a file open for its output.
set "pyempaq_outcome="
(type nul >>"%pyempaq_folder%\script.lock") 2>nul && call :fetch_once >>"%pyempaq_folder%\script.lock"
if defined pyempaq_outcome goto %pyempaq_outcome%
set /a pyempaq_waits+=1
if not exist "%pyempaq_folder%\script.lock" goto download_failed
if "%pyempaq_waits%"=="1800" goto download_failed
ping.exe -n 2 127.0.0.1 >nul
goto take_turn

:fetch_once
rem Sets pyempaq_outcome to the label at which to go on.
set "pyempaq_outcome=run"
if exist "%pyempaq_folder%\ready" call :try_downloaded
if defined pyempaq_python exit /b
set "pyempaq_outcome=download_failed"
if exist "%pyempaq_folder%\ready" del "%pyempaq_folder%\ready"
if exist "%pyempaq_folder%\files" rmdir /s /q "%pyempaq_folder%\files"
mkdir "%pyempaq_folder%\files"
if not defined pyempaq_url copy /b /y "%~dp0python-%pyempaq_sha:~0,20%" "%pyempaq_folder%\download" >nul
pushd "%pyempaq_folder%"
if not "%errorlevel%"=="0" exit /b
call :fetch_here
set "pyempaq_answer=%errorlevel%"
if exist download del download
popd
if "%pyempaq_answer%"=="2" set "pyempaq_outcome=wrong_digest"
if not "%pyempaq_answer%"=="0" exit /b
set "pyempaq_outcome=blocked"
call :try_downloaded
if not defined pyempaq_python exit /b
echo.>"%pyempaq_folder%\ready"
set "pyempaq_outcome=run"
exit /b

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
"%pyempaq_candidate%" -I -c "@PROBE@" <nul >nul 2>nul
endlocal & set "pyempaq_answer=%errorlevel%"
if "%pyempaq_answer%"=="42" set "pyempaq_python=%pyempaq_candidate%"
rem What the Microsoft Store's Python downloads lands in its own package, so that one is a last resort.
if "%pyempaq_answer%"=="43" set "pyempaq_store=%pyempaq_candidate%"
exit /b

:wrong_digest
echo The download of Python is not the expected file: its SHA-256 differs. 1>&2
goto last_resort

:blocked
echo Python was fetched, but it does not start. Smart App Control, a policy or a virus scanner may have blocked it. 1>&2
echo Install Python from https://www.python.org/downloads/, whose files are signed, and try again. 1>&2
goto last_resort

:download_failed
echo Could not fetch Python. Check the network, or install Python from https://www.python.org/downloads/ 1>&2
goto last_resort

:no_python
if defined pyempaq_store goto last_resort
if defined PYEMPAQ_USE_PYTHON echo PYEMPAQ_USE_PYTHON is "download", but this program names no Python to download for this system. 1>&2
echo This program needs @NEEDS@. Get it at https://www.python.org/downloads/ 1>&2
set "pyempaq_code=64"

:last_resort
if not defined pyempaq_store goto stop
set "pyempaq_python=%pyempaq_store%"
goto run

:stop
if not defined CI if not defined _PYEMPAQ_LINKED pause 1>&2
exit /b %pyempaq_code%
