// The imports by which a program opens a window.
/** A program that imports one of these needs tkinter, though it may never spell that name. */
export const BUILT_ON_TKINTER = [
  'CTkMessagebox',
  'FreeSimpleGUI',
  'PySimpleGUI',
  'customtkinter',
  'easygui',
  'guizero',
  'idlelib',
  'tkcalendar',
  'tkinterdnd2',
  'ttkbootstrap',
  'ttkthemes',
  'turtle',
];

const OTHER_TOOLKITS = [
  ...['arcade', 'cocos', 'dearpygui', 'direct', 'flet', 'glfw', 'kivy', 'kivymd', 'moderngl_window', 'panda3d'],
  ...['pgzero', 'pgzrun', 'pygame', 'pyglet', 'PyQt5', 'PyQt6', 'pyqtgraph', 'pyray', 'PySide2', 'PySide6', 'pyxel'],
  ...['qtpy', 'raylib', 'sdl2', 'tcod', 'toga', 'ursina', 'webview', 'wx'],
];

export function opensWindow(importName: string): boolean {
  return ['tkinter', ...BUILT_ON_TKINTER, ...OTHER_TOOLKITS].includes(importName);
}
