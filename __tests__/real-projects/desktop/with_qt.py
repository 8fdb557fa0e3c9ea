import sys

from notes import report
from PySide6.QtWidgets import QApplication, QLabel

application = QApplication(sys.argv[:1])
window = QLabel("Notes")
window.show()
application.processEvents()
report(window.winId())
