import { readSync, writeSync } from 'node:fs';
import { DIRECTORY_RECORD, END_RECORD } from './layout.js';

function readAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(fd, bytes, 0, length, position);
  return bytes;
}

function addToField(bytes: Buffer, fieldAt: number, amount: number): void {
  bytes.writeUInt32LE(bytes.readUInt32LE(fieldAt) + amount, fieldAt);
}

function directoryRecordSize(directory: Buffer, recordAt: number): number {
  const nameLength = directory.readUInt16LE(recordAt + DIRECTORY_RECORD.nameLengthAt);
  const extraLength = directory.readUInt16LE(recordAt + DIRECTORY_RECORD.extraLengthAt);
  const commentLength = directory.readUInt16LE(recordAt + DIRECTORY_RECORD.commentLengthAt);
  return DIRECTORY_RECORD.bytes + nameLength + extraLength + commentLength;
}

/**
 * Makes a zip's offsets count the bytes in front of it, as `zip -A` does; `unzip -t` fails otherwise.
 * The zip must have neither a comment nor zip64 records.
 */
export function countPrefixInOffsets(fd: number, fileSize: number, prefixLength: number): void {
  const endRecordStart = fileSize - END_RECORD.bytes;
  const directorySize = readAt(fd, endRecordStart, END_RECORD.bytes).readUInt32LE(END_RECORD.directorySizeAt);
  const directoryStart = endRecordStart - directorySize;
  // The directory, and the end record behind it.
  const tail = readAt(fd, directoryStart, fileSize - directoryStart);
  for (let at = 0; at < directorySize; at += directoryRecordSize(tail, at)) {
    addToField(tail, at + DIRECTORY_RECORD.headerOffsetAt, prefixLength);
  }
  addToField(tail, directorySize + END_RECORD.directoryOffsetAt, prefixLength);
  writeSync(fd, tail, 0, tail.length, directoryStart);
}
