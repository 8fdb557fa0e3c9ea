// Which libraries every system of a kind has, and where a user gets the others.
import type { Platform, System } from '../../system/targets.js';

const ON_EVERY_LINUX = /^(ld-linux.*|lib(anl|c|dl|gcc_s|m|mvec|pthread|resolv|rt|stdc\+\+|util|z)\.so\..*)$/;
const ON_EVERY_MACOS = /^\/(usr\/lib|System)\//;
// Those of Windows 10 that wheels are known to link to.
const ON_EVERY_WINDOWS = new Set(
  `advapi32 authz avicap32 avifil32 avrt bcrypt bcryptprimitives bluetoothapis bthprops cabinet cfgmgr32 combase comctl32
  comdlg32 credui crypt32 cryptui d2d1 d3d9 d3d11 d3d12 d3dcompiler_47 dbghelp dcomp dhcpcsvc dinput8 dnsapi dsound dwmapi
  dwrite dxcore dxgi dxva2 evr gdi32 gdiplus glu32 hid icu icuin icuuc imagehlp imm32 iphlpapi kernel32 kernelbase ktmw32
  lz32 mf mfplat mfreadwrite mmdevapi mpr msacm32 mscms mscoree msi msimg32 msvcp_win msvcrt msvfw32 mswsock ncrypt netapi32
  normaliz ntdll ntdsapi odbc32 ole32 oleacc oleaut32 opengl32 pdh powrprof propsys psapi rasapi32 rpcrt4 secur32 setupapi
  sfc shcore shell32 shlwapi sspicli ucrtbase uiautomationcore urlmon user32 userenv usp10 uxtheme version wevtapi
  windowscodecs winhttp wininet winmm winscard winspool wintrust winusb wlanapi wldap32 ws2_32 wsock32 wtsapi32`.split(
    /\s+/,
  ),
);
const WINDOWS_API_SET = /^(api|ext)-ms-/;
const CPP_RUNTIME = /^(concrt|msvcp|vcamp|vccorlib|vcomp|vcruntime)140(_\w+)?\.dll$/i;

// Where a Debian package is not named after its library.
const DEBIAN_PACKAGES: [RegExp, string][] = [
  [/^lib(gio|glib|gmodule|gobject|gthread)-2\.0\./, 'libglib2.0-0'],
  [/^libbrotli/, 'libbrotli1'],
  [/^lib(nssutil3|smime3)\./, 'libnss3'],
  [/^lib(plc4|plds4)\./, 'libnspr4'],
  [/^libcrypto\.so\.3/, 'libssl3'],
];

export function isOnEverySystem(link: string, system: System): boolean {
  if (system === 'linux') return ON_EVERY_LINUX.test(link);
  if (system === 'macos') return ON_EVERY_MACOS.test(link);
  const name = link.toLowerCase().replace(/\.\w+$/, '');
  return ON_EVERY_WINDOWS.has(name) || WINDOWS_API_SET.test(name);
}

export function isCppRuntime(link: string): boolean {
  return CPP_RUNTIME.test(link);
}

/** By Debian's policy, libxcb-cursor.so.0 is in libxcb-cursor0, and libX11.so.6 in libx11-6. */
function debianPackageOf(library: string): string {
  const exception = DEBIAN_PACKAGES.find(([pattern]) => pattern.test(library));
  if (exception) return exception[1];
  const [name = '', version = ''] = library
    .toLowerCase()
    .replaceAll('_', '-')
    .split(/\.so\.?/);
  return version && /\d$/.test(name) ? `${name}-${version}` : name + version;
}

export const ADVICE: Record<System, string> = {
  linux: 'On Debian or Ubuntu, run: sudo apt install',
  windows: "Install Microsoft's Visual C++ runtime from",
  macos: '',
};

/** What follows the system's advice. Empty if we do not know. */
export function whatToInstall(library: string, system: System, platform: Platform): string {
  if (system === 'linux') return /^lib[\w.+-]+$/.test(library) ? debianPackageOf(library) : '';
  const machine = platform.replace(`${system}-`, '');
  return isCppRuntime(library) ? `https://aka.ms/vs/17/release/vc_redist.${machine}.exe` : '';
}
