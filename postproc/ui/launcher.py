"""`postproc-ui`: opens the page without a console, where there is no standard output to print to."""

import os
import sys
import threading
import webbrowser

from postproc.core.errors import complaint
from postproc.core.messages import LANGUAGES, Message

# Nobody can press Ctrl+C here, so the program ends by itself once its last tab has been closed for a while.
_IDLE_SECONDS = 2 * 3600


def main() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123 - open until exit
    try:
        from postproc.ui.server import serving

        with serving() as page:
            if not webbrowser.open(page.address):
                advice = Message("error.no_browser", address=page.address)
                threading.Thread(target=_tell, args=[advice], daemon=True).start()
            page.wait(_IDLE_SECONDS)
    except Exception as error:
        _tell(complaint(error))
        sys.exit(2)


def _tell(message: Message) -> None:
    text = "\n\n".join(map(message.text, LANGUAGES))
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "postproc", 0)
    else:
        print(text, file=sys.stderr)


if __name__ == "__main__":
    main()
