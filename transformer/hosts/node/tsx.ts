/** Whether Node was told to load tsx too. Wherever tsx gets hold of a CommonJS source, it compiles it from disk, with no keys. */
export const isBesideTsx = /(^|[\s=\\/])tsx($|[\s\\/])/.test([...process.execArgv, process.env['NODE_OPTIONS'] ?? ''].join(' '));
