@echo off
rem Starts Quasinorm from any folder.
setlocal
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%JAVA%" goto start
for %%J in (java.exe) do set "ON_PATH=%%~$PATH:J"
if not defined JAVA_HOME if defined ON_PATH goto start
echo error: Quasinorm needs Java 17 or later, but "%JAVA%" was not found; set JAVA_HOME or PATH 1>&2
exit /b 1

:start
"%JAVA%" "@%~dp0jvm.options" %QUASINORM_OPTS% -jar "%~dp0..\quasinorm.jar" %*
exit /b %ERRORLEVEL%
