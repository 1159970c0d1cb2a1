const fs = require('node:fs');
const path = require('node:path');

module.exports = () => fs.rmSync(path.dirname(process.env.TYPEKEY_TARBALL), { recursive: true, force: true });
