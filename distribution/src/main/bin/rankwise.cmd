@echo off
rem Runs the command line from the jars in ..\lib. Honours JAVA_HOME and JAVA_OPTS.
setlocal DisableDelayedExpansion

set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%JAVA%" goto run
if defined JAVA_HOME goto absent
where /q java.exe && goto run

:absent
echo rankwise: cannot find Java. Install version 17 or later, or correct JAVA_HOME. 1>&2
exit /b 1

:run
rem Java refuses to start with two collectors.
set "COLLECTOR=-XX:+UseParallelGC -XX:MaxNewSize=48m"
set | findstr /r /i /c:"^[A-Z_]*JAVA_[A-Z_]*OPT[A-Z]*=.*-XX:+Use[A-Z0-9]*GC" >nul && set "COLLECTOR="

rem Neither Java nor cmd can tell whether stderr is a console. Without PowerShell no bar is drawn.
rem Each helper reads from nul, or it would swallow the data piped to the command.
set "TERMINAL="
where /q powershell.exe <nul && powershell.exe -NoProfile -NonInteractive -Command "if ([Console]::IsErrorRedirected) { exit 0 } else { exit 73 }" <nul >nul
if errorlevel 73 if not errorlevel 74 set "TERMINAL=-Drankwise.terminal=true"

rem The output is UTF-8. The code page belongs to the console, so it is put back afterwards.
rem In every language chcp prints the number after a colon, in some with a full stop.
set "CODE_PAGE="
for /f "tokens=2 delims=:." %%p in ('chcp ^<nul 2^>nul') do set "CODE_PAGE=%%p"
if defined CODE_PAGE chcp 65001 <nul >nul 2>nul

rem A short fit shares its cores with the JIT compiler. So only hot code is optimised, and the vector kernels at once.
set "COMPILER=-XX:Tier4InvocationThreshold=30000 -XX:Tier4MinInvocationThreshold=1500 -XX:Tier4CompileThreshold=100000 -XX:Tier4BackEdgeThreshold=1000000 -XX:CompileCommand=quiet"

"%JAVA%" -XX:MaxRAMPercentage=75 -XX:MaxInlineLevel=6 -XX:FreqInlineSize=100 -XX:InlineSmallCode=800 %COMPILER% "-XX:CompileCommand=CompileThresholdScaling,org.rankwise.core.linalg.VectorKernels::*,0.05" %COLLECTOR% %TERMINAL% --add-exports=java.base/jdk.internal.module=ALL-UNNAMED --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0..\lib\*" org.rankwise.cli.Rankwise %*
set "STATUS=%ERRORLEVEL%"
if defined CODE_PAGE chcp %CODE_PAGE% <nul >nul 2>nul
exit /b %STATUS%
