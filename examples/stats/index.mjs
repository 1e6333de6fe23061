import { loadFunctions } from 'mathtable';

const library = new URL('./build/Release/stats.node', import.meta.url);

/** @type {import('./functions.js').Functions} */
export const stats = loadFunctions(library, { trusted: true });
