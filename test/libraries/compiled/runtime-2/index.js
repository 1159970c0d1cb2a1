module.exports = require('./runtime.js').index;
