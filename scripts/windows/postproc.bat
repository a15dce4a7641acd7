@echo off
rem A double click opens the page. With arguments, this is the postproc command.
if not exist "%~dp0python\python.exe" goto packed
if "%~1"=="" goto page
"%~dp0python\python.exe" -m postproc %*
exit /b %errorlevel%

:page
start "" "%~dp0python\pythonw.exe" -m postproc.ui.launcher
exit /b 0

:packed
chcp 65001 >nul
echo Önce ZIP dosyasına sağ tıklayıp "Tümünü ayıkla" deyin; sonra çıkan klasördeki postproc dosyasını açın.
echo First right-click the ZIP file and choose "Extract All"; then open postproc in the new folder.
pause
exit /b 2
