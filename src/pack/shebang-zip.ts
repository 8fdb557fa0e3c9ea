import { crc32, deflateRawSync } from 'node:zlib';
import { ZipArchive } from 'archiver';

// archiver has no option for the changes below, so they reach into its zip engine.
// Its version is pinned, and the tests run `unzip -t` on the result.

interface EngineEntry {
  getMethod(): number;
  getGeneralPurposeBit(): { useDataDescriptor(use: boolean): void };
  setSize(size: number): void;
  setCompressedSize(size: number): void;
  setCrc(crc: number): void;
}

interface Engine {
  offset: number;
  write(bytes: Buffer): void;
  _appendBuffer(entry: EngineEntry, content: Buffer, done: (error: null, entry: EngineEntry) => void): void;
  _writeLocalFileHeader(entry: EngineEntry): void;
  _writeCentralFileHeader(entry: EngineEntry): void;
  _afterAppend(entry: EngineEntry): void;
}

const STORED = 0;

/** The engine writes a header field by field, and each write costs a trip through three streams. */
function writeInOnePiece(engine: Engine, method: '_writeLocalFileHeader' | '_writeCentralFileHeader'): void {
  const [writeHeader, write] = [engine[method].bind(engine), engine.write.bind(engine)];
  engine[method] = (entry) => {
    const fields: Buffer[] = [];
    engine.write = (field) => void fields.push(Buffer.from(field));
    writeHeader(entry);
    engine.write = write;
    write(Buffer.concat(fields));
  };
}

/** A zip that is to follow `prefixLength` other bytes. */
export function zipAfterPrefix(prefixLength: number): ZipArchive {
  const archive = new ZipArchive();
  const { engine } = (archive as unknown as { _module: { engine: Engine } })._module;
  // Offsets must count the prefix, or `unzip -t` fails.
  engine.offset = prefixLength;
  writeInOnePiece(engine, '_writeLocalFileHeader');
  writeInOnePiece(engine, '_writeCentralFileHeader');
  // A stream for each small file of the runtime would take a sixth of a small project's packing time.
  engine._appendBuffer = (entry, content, done) => {
    const packed = entry.getMethod() === STORED ? content : deflateRawSync(content, { level: 9 });
    entry.getGeneralPurposeBit().useDataDescriptor(false);
    entry.setSize(content.length);
    entry.setCompressedSize(packed.length);
    entry.setCrc(crc32(content));
    engine._writeLocalFileHeader(entry);
    engine.write(packed);
    engine._afterAppend(entry);
    done(null, entry);
  };
  return archive;
}
