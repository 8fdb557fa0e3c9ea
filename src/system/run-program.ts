import { execFile } from 'node:child_process';

export interface ProgramResult {
  ok: boolean;
  stdout: string;
  /** Both streams, or why the program did not start. */
  output: string;
}

export interface ProgramOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  input?: string;
  timeout?: number;
}

/** For trusted helpers such as pip and git. Never rejects. */
export function runProgram([file = '', ...args]: string[], options: ProgramOptions = {}): Promise<ProgramResult> {
  return new Promise((resolve) => {
    const child = execFile(file, args, { ...options, maxBuffer: 1 << 28, windowsHide: true }, (error, stdout, stderr) =>
      resolve({ ok: !error, stdout, output: stdout + stderr || (error?.message ?? '') }),
    );
    child.stdin?.on('error', () => undefined).end(options.input);
  });
}
