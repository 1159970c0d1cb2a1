export { misfitsIn as misfitsOf } from './constraints/verdicts.js';
