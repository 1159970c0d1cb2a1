// Lets the code in a folder of this repository import the built package by its name.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

module.exports = function linkPackage(folder) {
  const link = path.join(root, folder, 'node_modules/typekey');
  fs.mkdirSync(path.dirname(link), { recursive: true });
  if (!fs.existsSync(link)) fs.symlinkSync(root, link, 'junction');
};
