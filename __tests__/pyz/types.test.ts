// The packer's types say what is written, and the runtime's what is read. Whatever the first allow must fit the second.
import path from 'node:path';
import { expect, test } from '@jest/globals';
import ts from 'typescript';
import { read, ROOT } from '../support/files.js';
import { needing, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';

/** As shape_of_types.py prints it. */
type Shape =
  | { plain: string }
  | { words: string[] }
  | { anyOf: Shape[] }
  | { items: Shape }
  | { values: Shape }
  | { keys: Record<string, Shape>; required: string[] };

const TYPES: [name: string, file: string, known: string[]][] = [
  // It is null only in the packs of earlier releases, which bring their own runtime.
  ['Metadata', 'src/pack/pyz/metadata.ts', ['Metadata.tested-pythons may be null']],
  ['PinList', 'src/pack/pyz/pin-list.ts', []],
  ['CargoContents', 'src/pack/standalone/cargo.ts', []],
];

const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(read(ROOT, 'tsconfig.json')).compilerOptions, ROOT);
const sources = ts.createProgram(
  TYPES.map(([, file]) => path.join(ROOT, file)),
  options,
);
const checker = sources.getTypeChecker();

function typeNamed(name: string, file: string): ts.Type {
  const module = checker.getSymbolAtLocation(sources.getSourceFile(path.join(ROOT, file)) as ts.Node) as ts.Symbol;
  return checker.getDeclaredTypeOfSymbol(checker.tryGetMemberInModuleExports(name, module) as ts.Symbol);
}

function misfitsOfKeys(type: ts.Type, keys: Record<string, Shape>, required: string[], place: string): string[] {
  return Object.entries(keys).flatMap(([key, shape]) => {
    const property = type.getProperty(key);
    if (!property) return [`${place}.${key} is never written`];
    const mayBeMissing = property.flags & ts.SymbolFlags.Optional && required.includes(key);
    return mayBeMissing
      ? [`${place}.${key} may be missing`]
      : misfits(checker.getTypeOfSymbol(property), shape, `${place}.${key}`);
  });
}

/** The ways in which a value of this type may fail to have that shape. */
function misfits(type: ts.Type, shape: Shape, place: string): string[] {
  if (type.flags & ts.TypeFlags.Undefined) return []; // JSON leaves such a key out.
  if (type.isUnion()) return type.types.flatMap((each) => misfits(each, shape, place));
  const wrong = [`${place} may be ${checker.typeToString(type)}`];
  if ('anyOf' in shape) {
    const tried = shape.anyOf.map((each) => misfits(type, each, place));
    return tried.some((found) => found.length === 0) ? [] : tried[0];
  }
  if ('plain' in shape)
    return checker.typeToString(checker.getBaseTypeOfLiteralType(type)) === shape.plain ? [] : wrong;
  if ('words' in shape) return type.isStringLiteral() && shape.words.includes(type.value) ? [] : wrong;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return wrong;
  if ('items' in shape)
    return checker.isArrayLikeType(type)
      ? misfits(type.getNumberIndexType() as ts.Type, shape.items, `${place}[]`)
      : wrong;
  if ('keys' in shape) return misfitsOfKeys(type, shape.keys, shape.required, place);
  const values = [
    type.getStringIndexType(),
    ...type.getProperties().map((property) => checker.getTypeOfSymbol(property)),
  ];
  return values.flatMap((value) => (value ? misfits(value, shape.values, `${place}.*`) : []));
}

needing('Python 3.10 or later', USUAL_PYTHON.minor >= 10)("the packer's type", () => {
  test.each(TYPES)("%s fits the runtime's", async (name, file, known) => {
    const command = [PYTHON, '-B', path.join(import.meta.dirname, 'shape_of_types.py'), name];
    const shape = JSON.parse(await output(command, { env: { PYTHONPATH: path.join(ROOT, 'python-runtime') } }));
    expect([...new Set(misfits(typeNamed(name, file), shape, name))]).toEqual(known);
  });
});
