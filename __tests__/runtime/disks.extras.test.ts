// Disks that are full, read-only or mounted in unusual ways.
import { expect, test } from '@jest/globals';
import { HAS_NAMESPACES } from '../support/extras.js';
import { folder } from '../support/files.js';
import { needing, PYTHON } from '../support/host.js';
import { machine, packScript, SHOWS_VERSION, succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { version } from '../updates/user.js';

needing('root, to mount a small disk', HAS_NAMESPACES)('a full disk', () => {
  test.each(['16k', '64k', '256k', '800k'])('of %s gives 68, and the next run with room works', async (size) => {
    const pyz = await packScript(SHOWS_VERSION, { dependencies: ['dep'] }, { data: 'x'.repeat(200_000) });
    const user = machine();
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/big': 'x'.repeat(2_000_000) } });
    const script = 'mount -t tmpfs -o size=$3 none "$0"; "$1" "$2"; echo $?; mount -o remount,size=50m "$0"; "$1" "$2"';
    const { stdout, stderr } = await run(['unshare', '-m', 'sh', '-c', script, user.base, PYTHON, pyz, size], {
      env: user.env,
    });
    expect({ stdout, stderr }).toEqual({
      stdout: '68\n1.0\n',
      stderr: expect.stringMatching(/^app: .*Free some.*\n$/),
    });
  });
});

needing('root, to mount a disk', HAS_NAMESPACES)('a read-only disk', () => {
  test('runs what was installed before, and says what to do otherwise', async () => {
    const [installed, other, user] = [await packScript('print("ran")'), await packScript(''), machine()];
    await user.act(installed, 'install');
    const script = 'mount --bind -o ro "$0" "$0"; "$1" "$2"; "$1" "$3"';
    expect(
      await run(['unshare', '-m', 'sh', '-c', script, user.base, PYTHON, installed, other], { env: user.env }),
    ).toMatchObject({
      code: 68,
      stdout: 'ran\n',
      stderr: expect.stringMatching(/Read-only.*set PYEMPAQ_UNPACK_BASE_PATH/),
    });
  });
});

needing('root, to mount a disk', HAS_NAMESPACES)('another disk', () => {
  async function onDisk(script: string, files: Record<string, string> = {}) {
    const [pyz, user] = [await packScript(SHOWS_VERSION, { dependencies: ['dep==1.0'] }), machine()];
    await wheel(user.wheels, 'dep', '1.0', { files });
    return run(['unshare', '-m', 'sh', '-ec', script, user.base, PYTHON, pyz, folder()], { env: user.env });
  }

  test.each(['"$0"', '"$3"'])('runs an install that tar has copied, read-only at %s', async (place) => {
    const copy = 'tar -C "$0" --format=gnu -cf - . | tar -C "$3" -xf -; rm -r "$0"/*';
    const script = `"$1" "$2"; ${copy}; mount --bind -o ro "$3" ${place}; PYEMPAQ_UNPACK_BASE_PATH=${place} "$1" "$2"`;
    expect(await onDisk(script)).toEqual(succeeded('1.0\n1.0\n'));
  });

  test('that is mounted with noexec is named at each start, if a package is compiled', async () => {
    const { stderr } = await onDisk('mount -t tmpfs -o noexec none "$0"; "$1" "$2"; "$1" "$2"', { 'dep/fast.so': 'x' });
    expect(stderr.match(/mounted with noexec.*PYEMPAQ_UNPACK_BASE_PATH/g)).toHaveLength(2);
  });
});

needing('root, to mount a small disk', HAS_NAMESPACES)('a disk that fills during the copy', () => {
  function onSmallDisk(script: string, ...packs: string[]) {
    const disk = folder();
    const fills = `mount -t tmpfs -o size=12m none "$0" && "$1" "$2" 'save("notes.txt", "x" * 7_000_000)'`;
    const command = ['unshare', '-m', 'sh', '-c', `${fills}\n${script}`, disk, PYTHON, ...packs];
    return run(command, { env: { PYEMPAQ_UNPACK_BASE_PATH: disk } });
  }
  const SHOWS_SIZE = `"$1" "$2" 'print(os.path.getsize("notes.txt"))'`;

  test('for the next version is left with nothing half-copied', async () => {
    const script = `"$1" "$3"; echo $?; find "$0" -size +500k | wc -l; ${SHOWS_SIZE}`;
    expect(await onSmallDisk(script, await version(1), await version(2))).toMatchObject({
      stdout: '68\n1\n7000000\n',
      stderr: expect.stringContaining('Free some disk space'),
    });
  });

  test('still has room for uninstall to set the files aside', async () => {
    const script = '"$1" "$2" --pyempaq-action=uninstall >/dev/null; echo $?; cat "$0"/.kept/app/*/orig/* | wc -c';
    expect(await onSmallDisk(script, await version(1))).toEqual(succeeded('0\n7000000\n'));
  });
});
