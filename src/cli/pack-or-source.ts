// Telling a pack from a source, where a command takes either or has been given the wrong one.
import { SHEBANG } from '../pack/pyz/write.js';
import { syntaxOf } from '../project/settings/syntax.js';
import { startsWith, statOf, withHome } from '../system/paths.js';

// How a .pyz file begins, and how a standalone file for Linux or macOS does.
const PACK_STARTS = [`${SHEBANG.toString()}PK`, '#!/bin/sh\n# A program with its own Python.'];

/** By its content too, since a pack may have been given any name. */
export function looksLikePack(target: string): boolean {
  try {
    if (!statOf(target)?.isFile()) return false;
    return /\.pyz$/i.test(target) || PACK_STARTS.some((start) => startsWith(target, start));
  } catch {
    return false; // Whatever reads it next names the cause.
  }
}

export function looksLikeSource(target: string): boolean {
  if (looksLikePack(target)) return false;
  if (statOf(withHome(target))?.isDirectory()) return true;
  // syntaxOf() takes every name that it does not know for YAML.
  return /\.(ya?ml|cfg|whl)$/i.test(target) || syntaxOf(target) !== 'yaml';
}
