import { StringDecoder } from 'node:string_decoder';

export const MAX_KEPT_CHARACTERS = 1024 * 1024;

export function withLf(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

/** Keeps the end of a stream, but searches all of it: a flood can hide neither a wanted nor a forbidden text. */
export class Capture {
  /** The last part of the output, with LF line ends. */
  text = '';
  truncated = false;
  private readonly decoder = new StringDecoder();
  private readonly unseen: Set<string>;
  private readonly longestNeedle: number;
  private heldBack = '';

  constructor(needles: string[] = []) {
    this.unseen = new Set(needles.map(withLf).filter(Boolean));
    this.longestNeedle = Math.max(0, ...needles.map((needle) => needle.length));
  }

  write(chunk: Buffer): void {
    const text = this.heldBack + this.decoder.write(chunk);
    this.heldBack = this.unfinishedEnd(text);
    const finished = text.slice(0, text.length - this.heldBack.length);
    this.add(this.clean(finished));
  }

  end(): void {
    this.add(this.heldBack + this.decoder.end());
    this.heldBack = '';
  }

  /** Only for a needle that the constructor was given. */
  contains(needle: string): boolean {
    return !this.unseen.has(withLf(needle));
  }

  /** What cannot be cleaned before the next chunk has come, such as a CR whose LF may follow. */
  protected unfinishedEnd(text: string): string {
    return text.endsWith('\r') ? '\r' : '';
  }

  protected clean(text: string): string {
    return withLf(text);
  }

  private search(text: string): void {
    // A needle may have begun in an earlier chunk.
    const searched = this.text.slice(-this.longestNeedle) + text;
    for (const needle of this.unseen) {
      if (searched.includes(needle)) this.unseen.delete(needle);
    }
  }

  private add(text: string): void {
    if (this.unseen.size > 0) this.search(text);
    this.text += text;
    if (this.text.length > MAX_KEPT_CHARACTERS) {
      this.text = this.text.slice(-MAX_KEPT_CHARACTERS / 2);
      this.truncated = true;
    }
  }
}
