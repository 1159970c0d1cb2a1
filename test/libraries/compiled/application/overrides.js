import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "app:main#Shop", "Shop"], ["variable", "?0", "T", [], 0], ["qualified", "typekey#Qualified", "", [0, 1]], ["primitive", "\"left\"", "\"left\"", [], "left"], ["primitive", "\"right\"", "\"right\"", [], "right"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
if (!(r0[22] ? (r0[23] ? true : false) : (r0[23] ? false : true))) __tk.unforeseen();
if (!(r0[10] ? (r0[11] ? true : false) : (r0[11] ? false : true))) __tk.unforeseen();
if (!(r0[20] ? (r0[21] ? false : (r0[23] ? true : false)) : (r0[21] ? (r0[23] ? false : true) : false))) __tk.unforeseen();
const l0_0 = __tk.layerIn(l0, () => s21());
const n0 = __tk.once(() => { const rule = __tk.the(r0[22]); return __tk.node(l0_0, "app:main#Db", __tk.value(rule.value), rule); });
const n1 = __tk.once(() => { const rule = __tk.the(r0[9]); return __tk.node(l0_0, "app:main#Db", __tk.link(__tk.once(() => __tk.node(l0_0, "app:main#Sql", __tk.construct("app:main#Sql", rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })))), rule); });
const n2 = __tk.once(() => { const rule = __tk.the(r0[10]); return __tk.node(l0_0, "typekey#Qualified<app:main#Shop,\"left\">", __tk.link(__tk.once(() => __tk.node(l0_0, "app:main#Shop", __tk.construct("app:main#Shop", rule.value, [(r0[22] ? n0 : n1)], { described: [(C, enter, p0) => { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; }] })))), rule); });
const l0_1 = __tk.layerIn(l0, () => s22());
const n3 = __tk.once(() => { const rule = __tk.the(r0[22]); return __tk.node(l0_1, "app:main#Db", __tk.value(rule.value), rule); });
const n4 = __tk.once(() => { const rule = __tk.the(r0[12]); return __tk.node(l0_1, "app:main#Db", __tk.link(__tk.once(() => __tk.node(l0_1, "app:main#Memory", __tk.construct("app:main#Memory", rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })))), rule); });
const n5 = __tk.once(() => { const rule = __tk.the(r0[13]); return __tk.node(l0_1, "typekey#Qualified<app:main#Shop,\"right\">", __tk.link(__tk.once(() => __tk.node(l0_1, "app:main#Shop", __tk.construct("app:main#Shop", rule.value, [(r0[22] ? n3 : n4)], { described: [(C, enter, p0) => { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; }] })))), rule); });
const k6 = __tk.kind(() => __tk.except(r0[3], r0[23]), (rule) => __tk.node(l0, "typekey#Qualified<string,\"a\">", __tk.value(rule.value), rule));
const n7 = __tk.once(() => __tk.collection(l0, "Set<typekey#Qualified<string,\"a\">>", __tk.asSet, false, false, [[k6]])());
const n8 = __tk.once(() => __tk.collection(l0, "Set<typekey#Qualified<string,\"b\">>", __tk.asSet, false, false)());
const k9 = __tk.kind(() => r0[20], (rule) => __tk.node(l0, "number", __tk.value(rule.value), rule));
const k10 = __tk.kind(() => r0[6], (rule) => __tk.node(l0, "number", __tk.value(rule.value), rule));
const k11 = __tk.kind(() => r0[7], (rule) => __tk.node(l0, "number", __tk.value(rule.value), rule));
const n12 = __tk.once(() => __tk.collection(l0, "Map<string,number>", __tk.asMap, false, false, [[k9, [], () => r0[5]], [k10], [k11]])());
const k13 = __tk.kind(() => r0[5], (rule) => __tk.node(l0, "number", __tk.value(rule.value), rule));
const k14 = __tk.kind(() => r0[21], (rule) => __tk.node(l0, "number", __tk.value(rule.value), rule));
const n15 = __tk.once(() => __tk.collection(l0, "Map<string,number>", __tk.asMap, false, false, [[k13], [k14, [], () => r0[6]], [k11]])());
const n16 = __tk.once(() => __tk.collection(l0, "Map<string,Set<number>>", __tk.asMapOfSets, false, false, [[k9, [], () => r0[5]], [k10], [k11]])());
const n17 = __tk.once(() => __tk.collection(l0, "Map<string,Set<number>>", __tk.asMapOfSets, false, false, [[k13], [k14, [], () => r0[6]], [k11]])());
const n18 = __tk.once(() => __tk.collection(l0, "Array<typekey#Qualified<string,\"a\">>", __tk.asArray, false, false, [[k6]])());
const l0_2 = __tk.layerIn(l0, () => s23());
const n19 = __tk.once(() => { const rule = __tk.the(r0[16]); return __tk.node(l0_2, "app:main#User", __tk.call(rule.value, [n18, __tk.builtIn(l0_2, "(Array<typekey#Qualified<string,\"b\">>|undefined)", __tk.value(undefined))]), rule); });
const n20 = __tk.once(() => __tk.collection(l0, "Array<typekey#Qualified<string,\"b\">>", __tk.asArray, false, false)());
const s21 = () => ({ keys: {  } });
const s22 = () => ({ keys: {  } });
const s23 = () => ({ keys: {  } });
return { roots: [(r0[9] ? (r0[22] ? n0 : n1) : 0), (r0[10] ? n2 : 0), (r0[22] ? n3 : n4), n5, n7, n8, (r0[20] ? n12 : n15), (r0[20] ? n16 : n17), n18, n19, (r0[10] ? n2 : 0), n5, n19], keys: { "Set<typekey#Qualified<string,\"a\">>": n7, "Set<typekey#Qualified<string,\"b\">>": n8, "Map<string,number>": (r0[20] ? n12 : n15), "Map<string,Set<number>>": (r0[20] ? n16 : n17), "typekey#Qualified<app:main#Shop,\"left\">": (r0[10] ? n2 : "typekey#Qualified<app:main#Shop,\"left\">"), "typekey#Qualified<app:main#Shop,\"right\">": n5, "app:main#User": n19, "(typekey#Qualified<app:main#Shop,\"left\">|undefined)": (r0[10] ? n2 : __tk.builtIn(l0, "(typekey#Qualified<app:main#Shop,\"left\">|undefined)", __tk.value(undefined))), "Array<typekey#Qualified<string,\"a\">>": n18, "Array<typekey#Qualified<string,\"b\">>": n20 }, has: { "app:main#Db": false } };
}, __tk.match(modules, [["overrideHidden", 0, 0, 0, [[["privateModule", 1, 1, 0, [[["bind app:main#Db to app:main#Sql", 9], ["bind typekey#Qualified<app:main#Shop,\"left\"> to app:main#Shop", 10], ["expose typekey#Qualified<app:main#Shop,\"left\">", 11]]]], ["privateModule", 2, 0, 0, [[["bind app:main#Db to app:main#Memory", 12], ["bind typekey#Qualified<app:main#Shop,\"right\"> to app:main#Shop", 13], ["expose typekey#Qualified<app:main#Shop,\"right\">", 14]]]], ["intoSet typekey#Qualified<string,\"a\"> toValue", 3], ["intoSet typekey#Qualified<string,\"b\"> toValue", 4], ["intoMap string number toValue", 5, 0, (rule) => rule.args[0] === "x"], ["intoMap string number toValue", 6, 0, (rule) => rule.args[0] === "y"], ["intoMap string number toValue", 7, 0, (rule) => rule.args[0] === "z"], ["privateModule !", 8, 0, 0, [[["requires Array<typekey#Qualified<string,\"a\">>", 15], ["provide Array<typekey#Qualified<string,\"a\">> (Array<typekey#Qualified<string,\"b\">>|undefined) app:main#User", 16], ["expose app:main#User", 17]]]]], [["drop", 18, 1, 0, [[["intoSet typekey#Qualified<string,\"a\"> toValue", 23]]]], ["drop Array<typekey#Qualified<string,\"b\">>", 19], ["intoMap string number toValue", 20, 1, (rule) => rule.args[0] === "x"], ["intoMap string number toValue", 21, 1, (rule) => rule.args[0] === "y"], ["bind app:main#Db toValue", 22, 1]]]]]), [__tk.hasMethods()], options, site); };
import { bind, createInjector, drop, expose, intoMap, intoSet, overrideHidden, privateModule, provide, requires } from 'typekey';
import { flag, show } from './show.js';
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
const leg = (db, name) => __tk.rule([db, __tk.rule(__tk.fill(__tkKey(2), name), "bind").to(Shop, "app:main#Shop"), __tk.rule(__tk.fill(__tkKey(2), name), "expose")], "privateModule");
const first = __tk.rule("intoSet typekey#Qualified<string,\"a\">").toValue('first');
const base = [flag('a') && leg(__tk.rule("bind app:main#Db").to(Sql, "app:main#Sql"), __tkKey(3)), leg(__tk.rule("bind app:main#Db").to(Memory, "app:main#Memory"), __tkKey(4)), first, __tk.rule("intoSet typekey#Qualified<string,\"a\">").toValue('second'), __tk.rule("intoSet typekey#Qualified<string,\"b\">").toValue('b'),
    __tk.rule('x', "string", "number", "intoMap").toValue(1).order(2), __tk.rule('y', "string", "number", "intoMap").toValue(2), __tk.rule('z', "string", "number", "intoMap").toValue(3),
    __tk.rule([__tk.rule("requires Array<typekey#Qualified<string,\"a\">>"), __tk.rule((all, b) => [all, b], "Array<typekey#Qualified<string,\"a\">> (Array<typekey#Qualified<string,\"b\">>|undefined)", "app:main#User", "provide"), __tk.rule("expose app:main#User")], { sealed: true }, "privateModule")];
const changes = [flag('b') && __tk.rule(first, "drop"), __tk.rule("drop Array<typekey#Qualified<string,\"b\">>"), __tk.rule(flag('b') ? 'x' : 'y', "string", "number", "intoMap").toValue(9), flag('b') && __tk.rule("bind app:main#Db").toValue({ name: 'fake' })];
const injector = __tkInjector0(__tk.rule(base, changes, "overrideHidden"), void 0, "src/main.ts:19");
await show(() => [injector.get("(typekey#Qualified<app:main#Shop,\"left\">|undefined)"), injector.get("typekey#Qualified<app:main#Shop,\"right\">"), injector.get("Array<typekey#Qualified<string,\"a\">>"), injector.get("Array<typekey#Qualified<string,\"b\">>"), injector.get("Map<string,number>"), injector.get("app:main#User"), injector.has("app:main#Db")]);
