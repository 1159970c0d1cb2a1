module.exports = require('./runtime.js').emitted;
