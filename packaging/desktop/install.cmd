@echo off
rem Put PACE Terminal in this user's Start menu and open .pace journals with it. "install.cmd --remove" undoes that.
setlocal
set "PACE_PROGRAM=%~dp0pace-terminal.exe"
set "PACE_SHORTCUT=%APPDATA%\Microsoft\Windows\Start Menu\Programs\PACE Terminal.lnk"
set "CLASSES=HKCU\Software\Classes"
if "%~1"=="--remove" goto remove

reg add "%CLASSES%\.pace" /ve /d PACETerminal.Journal /f >nul
reg add "%CLASSES%\PACETerminal.Journal" /ve /d "PACE Terminal journal" /f >nul
reg add "%CLASSES%\PACETerminal.Journal\DefaultIcon" /ve /d "%PACE_PROGRAM%,0" /f >nul
reg add "%CLASSES%\PACETerminal.Journal\shell\open\command" /ve /d "\"%PACE_PROGRAM%\" --from-desktop \"%%1\"" /f >nul
powershell -NoProfile -Command "$s = (New-Object -ComObject WScript.Shell).CreateShortcut($env:PACE_SHORTCUT); $s.TargetPath = $env:PACE_PROGRAM; $s.Save()"
echo PACE Terminal is in your Start menu. Run this again if you move the folder.
exit /b

:remove
reg delete "%CLASSES%\.pace" /f >nul
reg delete "%CLASSES%\PACETerminal.Journal" /f >nul
del "%PACE_SHORTCUT%"
echo PACE Terminal is no longer in your Start menu.
