@echo off
rem Starts Quasinorm from any folder.
setlocal
set "JAVA="
if defined JAVA_HOME goto home
for %%J in (java.exe) do set "JAVA=%%~$PATH:J"
goto check

:home
set "JAVA=%JAVA_HOME:"=%"
set "JAVA=%JAVA%\bin\java.exe"

:check
if defined JAVA if exist "%JAVA%" goto start
echo error: Quasinorm needs Java 17 or later, but java.exe was not found; set JAVA_HOME or PATH 1>&2
exit /b 1

:start
set "FIT="
if "%~1"=="fit" set FIT="@%~dp0fit.options"
"%JAVA%" "@%~dp0jvm.options" %FIT% %QUASINORM_OPTS% -jar "%~dp0..\quasinorm.jar" %*
exit /b %ERRORLEVEL%
