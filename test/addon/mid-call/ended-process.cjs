const { writeSync } = require('node:fs');
const f = require('mathtable').loadFunctions(process.argv[2]);

f.spin.async(300);
f.version.async();
while (f.holding() === 0);
writeSync(1, 'survived\n');
process.exit(0);
