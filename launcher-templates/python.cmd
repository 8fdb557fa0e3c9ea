rem Sets pyempaq_python, and goes on at :run. Any Python will do, since the pack then picks a good one.
set "pyempaq_python="
set "pyempaq_store="
rem A stray python.exe among the downloads must not be started.
set "NoDefaultCurrentDirectoryInExePath=1"
if defined PYEMPAQ_USE_PYTHON goto named
for %%P in (py.exe python.exe python3.exe) do call :try_on_path %%P
if not defined pyempaq_python goto download
if not "%pyempaq_python%"=="py.exe" goto run

rem py picks by a file's first line, so it might run the pack with another Python than the one that has answered.
set "pyempaq_report=%TEMP%\pyempaq-python-%RANDOM%%RANDOM%"
py.exe -I -c "@REPORT_PATH@" "%pyempaq_report%" <nul >nul 2>nul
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
