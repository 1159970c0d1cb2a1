import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["type", "app:main#User", "User"], ["type", "app:main#Order", "Order"], ["variable", "?T@src/main.ts:13", "T", [], "?T@src/main.ts:13"], ["variable", "?0", "T", [], 0]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
const l0_0 = __tk.layerIn(l0, () => s2());
const n0 = __tk.once(() => { const rule = __tk.the(__tk.instances(r0[3], [__tkKey(0)])); return __tk.node(l0_0, "app:main#Repo<app:main#User>", __tk.call(rule.value, [n3]), rule); });
const l0_1 = __tk.layerIn(l0, () => s4());
const n1 = __tk.once(() => { const rule = __tk.the(__tk.instances(r0[3], [__tkKey(1)])); return __tk.node(l0_1, "app:main#Repo<app:main#Order>", __tk.call(rule.value, [n5]), rule); });
const s2 = () => ({ keys: {  } });
const n3 = __tk.once(() => { const rule = __tk.the(__tk.instances(r0[2], [__tkKey(0)])); return __tk.node(l0_0, "typekey#Qualified<string,\"a\">", __tk.value(rule.value), rule); });
const s4 = () => ({ keys: {  } });
const n5 = __tk.once(() => { const rule = __tk.the(__tk.instances(r0[2], [__tkKey(1)])); return __tk.node(l0_1, "typekey#Qualified<string,\"a\">", __tk.value(rule.value), rule); });
return { roots: [], keys: { "app:main#Repo<app:main#User>": n0, "app:main#Repo<app:main#Order>": n1 }, has: { "typekey#Qualified<string,\"a\">": false } };
}, __tk.match(modules, [["forAll 1 with keys", 0, 0, 0, [[["privateModule", 1, 0, 0, [[["bind typekey#Qualified<string,\"a\"> toValue", 2], ["provide typekey#Qualified<string,\"a\"> app:main#Repo<?>", 3], ["expose app:main#Repo<?>", 4]]]]]], __tk.template(__tkKey(2))]]), [__tk.hasMethods()], options, site); };
import { Singleton, bind, createInjector, expose, forAll, keyOf, privateModule, provide } from 'typekey';
import { show } from './show.js';
class Sql {
    name = 'sql';
}
class Memory {
    name = 'memory';
}
class Shop {
    db;
    constructor(db) {
        this.db = db;
    }
}
const log = [];
const injector = __tkInjector0(__tk.rule((__tkT_996) => __tk.rule([__tk.rule("bind typekey#Qualified<string,\"a\">").toValue(keyOf(__tk.fill(__tkKey(3), __tkT_996)).name), __tk.rule((a) => ({ of: a }), "typekey#Qualified<string,\"a\">", "app:main#Repo<?>", "provide").in(Singleton), __tk.rule("expose app:main#Repo<?>")], "privateModule"), "1 with keys", "forAll"), void 0, "src/main.ts:13");
await show(() => [injector.get("app:main#Repo<app:main#User>"), injector.get("app:main#Repo<app:main#Order>"), injector.get("app:main#Repo<app:main#User>"), injector.has("typekey#Qualified<string,\"a\">")]);
