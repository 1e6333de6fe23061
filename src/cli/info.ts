import { PLATFORM, VERSION } from '../addon/binary';
import { print, warn } from './output';

/** Works without the addon too, since that is when it is needed most. */
async function addonLines(): Promise<string[]> {
  try {
    const { binary, napi, kernel, kernels } = (await import('../addon/instance.js')).nativeInfo();
    return [
      `binary:   ${binary}`,
      `node-api: ${napi}`,
      `kernel:   ${kernel}`,
      `kernels:  ${kernels.join(', ')}`,
    ];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MATHTABLE_LOAD_FAILED') throw error;
    warn((error as Error).message);
    return ['binary:   not loaded'];
  }
}

export async function info(): Promise<void> {
  const runtime = ['bun', 'deno', 'electron'].find((name) => name in process.versions) ?? 'node';
  const lines = [
    `version:  ${VERSION}`,
    `runtime:  ${runtime} ${process.versions[runtime] ?? ''}`,
    `platform: ${PLATFORM}`,
    ...(await addonLines()),
  ];
  await print(`${lines.join('\n')}\n`);
}
