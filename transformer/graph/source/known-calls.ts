// What functions outside the program are known to do with a value. One that is not listed here may do anything.

/** They read their arguments, and keep nothing of them. */
export const ONLY_READS =
  /^(console\.\w+|JSON\.stringify|Object\.(keys|hasOwn|isFrozen)|Array\.isArray|structuredClone|String|Boolean|\.(includes|indexOf|lastIndexOf))$/;

/** They give back their argument, or a promise of it. */
export const GIVES_BACK = /^(Object\.(freeze|seal)|Promise\.(resolve|all))$/;

/** They give an array of what their argument holds. */
export const LISTS_CONTENTS = /^(Object\.(values|entries)|Array\.from)$/;

/** typekey's functions keep nothing that they could change, apart from these, which pass a value on to whoever asks for it. */
export const HANDS_OUT = /^typekey\.(toValue|supply|requestInjection|injectMembers)$/;

/** They call their argument with injected parameters, and `inject` works within it. */
export const TAKES_FACTORY = /^typekey\.(provide|toFactory|toAsyncFactory|withFactory)$/;

/** They call their argument with each item of an array. */
export const ITERATES = /^\.(map|flatMap|filter|forEach|some|every|find|findIndex|findLast)$/;

/** They call their argument, and give its result, or an array or a promise of that. */
export const GIVES_RESULT = /^(\.(map|flatMap|then)|typekey\.(run|call)|react\.(useState|useMemo))$/;

/** The methods of arrays, sets and maps that leave them as they are. */
export const READING_METHOD =
  /^(map|flatMap|flat|filter|concat|slice|forEach|some|every|find|findIndex|findLast|includes|indexOf|lastIndexOf|at|join|has|startsWith|endsWith|then|toString)$/;

/** A test runner calls its callbacks by itself, and so never while an injector is building something. */
export const RUNS_TEST = /^(test|it|describe|(before|after)(Each|All)?)$/;
