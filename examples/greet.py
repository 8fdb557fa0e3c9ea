# /// script
# requires-python = ">=3.9"
# dependencies = ["colorama==0.4.6"]
#
# [[tool.pyempaq.smoke]]
# stdout = "Hello from one script"
# ///
import colorama

colorama.just_fix_windows_console()
print(f"{colorama.Fore.GREEN}Hello from one script{colorama.Style.RESET_ALL}")
