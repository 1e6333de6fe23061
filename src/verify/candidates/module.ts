import { join, resolve } from 'node:path';
import type { Outcome } from '../outcome';
import { parseReply } from './protocol';
import type { Program } from './session';

/** The host writes a result as a bare number, and any other outcome as JSON. */
export function moduleProgram(path: string): Program {
  return {
    file: process.execPath,
    args: [join(__dirname, 'module-host.js'), resolve(path)],
    hosted: true,
    parseReply: (line) => {
      if (!line.startsWith('{')) return Number(line);
      try {
        return JSON.parse(line) as Outcome;
      } catch {
        return parseReply(line);
      }
    },
  };
}
