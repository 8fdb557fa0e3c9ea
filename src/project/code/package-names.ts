// The packages behind well-known imports. An import's name is no safe guess at its package's: a stranger may own that.
import { normalizeName } from '../../system/text.js';

const WINDOWS_CURSES = 'windows-curses; sys_platform == "win32"';
const PYWIN32 = 'pywin32; sys_platform == "win32"';

const since = (minor: number, line: string): string => `${line}; python_version >= "3.${minor}"`;

const NAMED_AS_IMPORTED = [
  ...['aiohttp', 'appdirs', 'arcade', 'asciimatics', 'blessed', 'boto3', 'bottle', 'chardet', 'click', 'colorama'],
  ...['cryptography', 'CTkMessagebox', 'customtkinter', 'darkdetect', 'dearpygui', 'django', 'easygui', 'emoji'],
  ...['fastapi', 'feedparser', 'flask', 'flet', 'FreeSimpleGUI', 'glfw', 'guizero', 'httpx', 'imageio', 'inquirer'],
  ...['jinja2', 'keyboard', 'keyring', 'kivy', 'kivymd', 'loguru', 'lxml', 'markdown', 'matplotlib', 'moderngl'],
  ...['moviepy', 'mss', 'mutagen', 'networkx', 'numba', 'numpy', 'openpyxl', 'packaging', 'pandas', 'panda3d'],
  ...['paramiko', 'pgzero', 'platformdirs', 'plotly', 'plyer', 'prettytable', 'psutil', 'pyautogui', 'pydantic'],
  ...['pydub', 'pyfiglet', 'pygame', 'pyglet', 'pygments', 'pymunk', 'pynput', 'pypdf', 'PyPDF2', 'pyperclip'],
  ...['PyQt5', 'PyQt6', 'pyqtgraph', 'PySide2', 'PySide6', 'pystray', 'pytmx', 'pyttsx3', 'pytz', 'pyxel', 'qrcode'],
  ...['questionary', 'reportlab', 'requests', 'rich', 'scipy', 'seaborn', 'selenium', 'sounddevice', 'sqlalchemy'],
  ...['sympy', 'tabulate', 'tcod', 'termcolor', 'textual', 'tkcalendar', 'tkinterdnd2', 'toga', 'toml', 'tqdm'],
  ...['ttkbootstrap', 'ttkthemes', 'typer', 'urllib3', 'ursina', 'urwid', 'uvicorn', 'watchdog', 'websockets'],
  ...['dash', 'gradio', 'nicegui', 'sqlmodel', 'streamlit', 'waitress'],
];

const NAMED_OTHERWISE = {
  _curses: WINDOWS_CURSES,
  bs4: 'beautifulsoup4',
  Crypto: 'pycryptodome',
  curses: WINDOWS_CURSES,
  cv2: 'opencv-python',
  dateutil: 'python-dateutil',
  docx: 'python-docx',
  dotenv: 'python-dotenv',
  fitz: 'PyMuPDF',
  flask_cors: 'flask-cors',
  flask_login: 'Flask-Login',
  flask_migrate: 'Flask-Migrate',
  flask_sqlalchemy: 'Flask-SQLAlchemy',
  flask_wtf: 'Flask-WTF',
  glm: 'PyGLM',
  jwt: 'PyJWT',
  OpenGL: 'PyOpenGL',
  PIL: 'pillow',
  pgzrun: 'pgzero',
  pkg_resources: 'setuptools<81', // Later releases drop it.
  pptx: 'python-pptx',
  prompt_toolkit: 'prompt-toolkit',
  pygame_gui: 'pygame-gui',
  pygame_menu: 'pygame-menu',
  pyray: 'raylib',
  pythoncom: PYWIN32,
  sdl2: 'PySDL2',
  send2trash: 'Send2Trash',
  serial: 'pyserial',
  skimage: 'scikit-image',
  sklearn: 'scikit-learn',
  speech_recognition: 'SpeechRecognition',
  sv_ttk: 'sv-ttk',
  typing_extensions: 'typing-extensions',
  usb: 'pyusb',
  webview: 'pywebview',
  win32api: PYWIN32,
  win32com: PYWIN32,
  win32con: PYWIN32,
  win32gui: PYWIN32,
  wx: 'wxPython',
  yaml: 'PyYAML',
  yt_dlp: 'yt-dlp',
};

// What takes the place of a module that Python has dropped.
const ONCE_STANDARD = {
  audioop: since(13, 'audioop-lts'),
  cgi: since(13, 'legacy-cgi'),
  distutils: since(12, 'setuptools'),
  imghdr: since(13, 'standard-imghdr'),
  telnetlib: since(13, 'standard-telnetlib'),
};

const PACKAGES = new Map([
  ...Object.entries(ONCE_STANDARD),
  ...NAMED_AS_IMPORTED.map((name) => [name, name] as const),
  ...Object.entries(NAMED_OTHERWISE),
]);

/** The requirement line that provides a well-known import, such as "PIL" or "PIL.Image". */
export function packageFor(importName: string): string | undefined {
  return PACKAGES.get(importName.split('.')[0] ?? '');
}

/** Likewise, for a name as an index compares it. */
export function packageForNormalized(name: string): string | undefined {
  return [...PACKAGES].find(([importName]) => normalizeName(importName) === name)?.[1];
}
