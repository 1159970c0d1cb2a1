export const flag = (name) => process.argv.includes(name);
const seen = [];
function text(value) {
    if (typeof value !== 'object' || !value)
        return typeof value === 'function' ? 'function' : String(value);
    if ('qualifier' in value)
        return `key ${value}`;
    if (seen.includes(value))
        return `#${seen.indexOf(value)}`;
    seen.push(value);
    const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
    return `${value.constructor.name}(${parts.map(text).join(' ')})`;
}
export async function show(action) {
    try {
        const value = action();
        console.log(text(value instanceof Promise ? await value : value));
    }
    catch (error) {
        console.log(error.problems ? `${error.name} ${error.problems.map((each) => each.code)} ${error.cause}` : error.stack);
    }
}
