// Stands in for node:child_process in the unit tests, which start no process.
function refuse(): never {
  throw new Error('A unit test starts no process. Move this one to a file that ends in ".test.ts".');
}

export { refuse as execFile, refuse as execFileSync, refuse as fork, refuse as spawn, refuse as spawnSync };
