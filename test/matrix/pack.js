// Packs the two built packages once, for every test to install.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

module.exports = () => {
  require('../support/set-up.js')();
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'typekey-matrix-')));
  execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', scratch], {
    cwd: path.join(__dirname, '../..'),
    stdio: 'pipe',
  });
  process.env.TYPEKEY_TARBALL = path.join(scratch, fs.readdirSync(scratch)[0]);
  const packed = execFileSync(process.execPath, [
    path.join(__dirname, '../../scripts/pack-runtime.mjs'),
    '--pack-destination',
    scratch,
  ]);
  process.env.TYPEKEY_RUNTIME_TARBALL = path.join(scratch, String(packed).trim());
};
