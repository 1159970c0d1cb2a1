module.exports = () => require('../../scripts/link-package.js')('test');
