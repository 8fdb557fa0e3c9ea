// pins.json: a lock in the form in which the runtime installs it by itself. docs/format.md describes it.
import type { Marker } from '../../formats/requirements/markers.js';

export interface ListedPin {
  name: string;
  version: string;
  marker: Marker | null;
  /** A URL, or a path in the project, for a package that comes from no index. */
  location: string | null;
  /** The indexes that it is tied to, if any. */
  indexes: string[];
  /** The SHA-256 of each wheel, by its name. */
  wheels: Record<string, string>;
}

export interface PinList {
  /** pip's options by their long names, as the project gives them. */
  options: { option: string; value: string }[];
  pins: ListedPin[];
}
