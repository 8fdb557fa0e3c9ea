import * as z from 'zod/mini';
import { isMapping } from '../../formats/documents/document.js';
import { anyText, flag, nonEmptyText, option, rule, text } from './value-types.js';

/** Windows' limit. */
export const LONGEST_ID = 128;
// With the characters that macOS allows.
const REVERSE_DNS = /^[A-Za-z\d-]+(\.[A-Za-z\d-]+)+$/;
// Windows knows a file by its last ending alone, and takes one letter with a colon for a drive.
const ENDING = /^\.[\p{L}\p{N}_+-]{1,50}$/u;
const SCHEME = /^[a-z][a-z\d+.-]{1,50}:$/i;

const id = text.check(
  rule((value) => {
    if (value.length > LONGEST_ID) return `can have at most ${LONGEST_ID} characters.`;
    return !REVERSE_DNS.test(value) && 'must look like "org.example.Notes", with letters, digits and hyphens.';
  }),
);

/** YAML reads a bare `notes:` as a key with no value. */
function asScheme(value: unknown): unknown {
  const [first, ...others] = isMapping(value) ? Object.entries(value) : [];
  return first && !first[1] && others.length === 0 ? `${first[0]}:` : value;
}

const endingOrScheme = z.pipe(
  z.transform(asScheme),
  text.check(
    rule(
      (value) =>
        !ENDING.test(value) &&
        !SCHEME.test(value) &&
        'must be one ending such as ".note", or a scheme such as "notes:".',
    ),
  ),
);

export type PlistValue = string | PlistValue[] | { [key: string]: PlistValue };

const plistValue: z.ZodMiniType<PlistValue> = z.lazy(() =>
  z.union([text, z.array(plistValue), z.record(nonEmptyText, plistValue)]),
);

const plistKey = anyText.check(
  rule((value) => {
    if (value === 'CFBundleExecutable') return "cannot be changed, since it names the app's script.";
    return value === 'CFBundleIdentifier' && 'is set by "desktop.id".';
  }),
);

export const desktopSchema = z.strictObject({
  name: option(nonEmptyText, "The entry's title. Default: the project's name."),
  icon: option(nonEmptyText, 'A PNG or an .ico file in the project. Default: the top-level "icon".'),
  comment: option(text, 'A tooltip.'),
  terminal: option(flag, 'Open a terminal for the program. Default: false.'),
  id: option(id, 'A reverse-DNS name, for the taskbar and the macOS app.'),
  publisher: option(
    nonEmptyText,
    "For Windows' list of apps and the file's properties. Default: the project's author.",
  ),
  opens: option(z.array(endingOrScheme), 'Endings such as ".note" and URL schemes such as "notes:". Not on macOS.'),
  'info-plist': option(z.record(plistKey, plistValue), 'More keys for the macOS app.'),
});

export type DesktopSettings = z.output<typeof desktopSchema>;
