import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["type", "app:main#User", "User"], ["type", "app:main#Repo", "Repo", [0]], ["type", "app:main#Order", "Order"], ["type", "app:main#Repo", "Repo", [2]], ["variable", "?T@src/main.ts:18", "T", [], "?T@src/main.ts:18"], ["variable", "?0", "T", [], 0]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
const k0 = __tk.kind(() => r0[0], (rule) => __tk.node(l0, "typekey#Qualified<string,\"a\">", __tk.value(rule.value), rule));
const k1 = __tk.kind(() => r0[1], (rule) => __tk.node(l0, "typekey#Qualified<string,\"a\">", __tk.call(rule.value, []), rule));
const n2 = __tk.once(() => __tk.collection(l0, "Set<typekey#Qualified<string,\"a\">>", __tk.asSet, false, false, [[k0], [k1]])());
const k3 = __tk.kind(() => r0[2], (rule) => __tk.node(l0, "app:main#Db", __tk.link(__tk.once(() => __tk.node(l0, "app:main#Sql", __tk.construct("app:main#Sql", rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })))), rule));
const k4 = __tk.kind(() => r0[3], (rule) => __tk.node(l0, "app:main#Db", __tk.link(__tk.once(() => __tk.node(l0, "app:main#Memory", __tk.construct("app:main#Memory", rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })))), rule));
const n5 = __tk.once(() => __tk.collection(l0, "Set<app:main#Db>", __tk.asSet, false, false, [[k3], [k4]])());
const k6 = __tk.kind(() => r0[4], (rule) => __tk.node(l0, "number", __tk.value(rule.value), rule));
const n7 = __tk.once(() => __tk.collection(l0, "Map<string,number>", __tk.asMap, false, true, [[k6]])());
const n8 = __tk.once(() => __tk.collection(l0, "Map<string,Set<number>>", __tk.asMapOfSets, false, true, [[k6]])());
const n9 = __tk.once(() => { const rule = __tk.the(r0[6]); return __tk.node(l0, "app:main#Repo<app:main#User>", __tk.value(rule.value), rule); });
const n10 = __tk.once(() => { const rule = __tk.the(r0[7]); return __tk.node(l0, "app:main#Repo<app:main#Order>", __tk.value(rule.value), rule); });
const n11 = __tk.once(() => __tk.once(() => __tk.node(l0, "ReadonlyMap<typekey#Key<unknown>,app:main#Repo<any>>", __tk.collected([__tkKey(1), __tkKey(3)], [n9, (r0[7] ? n10 : "app:main#Repo<app:main#Order>")])))());
const n12 = __tk.once(() => __tk.once(() => __tk.node(l0, "ReadonlyMap<typekey#Key<unknown>,app:main#Repo<any>>", __tk.collected([__tkKey(1)], [n9])))());
const n13 = __tk.once(() => __tk.collection(l0, "Array<typekey#Qualified<string,\"a\">>", __tk.asArray, false, false, [[k0], [k1]])());
const n14 = __tk.once(() => __tk.collection(l0, "Set<typekey#Provider<typekey#Qualified<string,\"a\">>>", __tk.asSet, true, false, [[k0], [k1]])());
const n15 = __tk.once(() => __tk.collection(l0, "Array<app:main#Db>", __tk.asArray, false, false, [[k3], [k4]])());
const n16 = __tk.once(() => __tk.collection(l0, "ReadonlySet<app:main#Db>", __tk.asSet, false, false, [[k3], [k4]])());
const k17 = __tk.kind(() => __tk.instances(r0[10], [__tkKey(0)]), (rule) => __tk.node(l0, "app:main#Repo<app:main#User>", __tk.value(rule.value), rule));
const n18 = __tk.once(() => __tk.collection(l0, "Array<app:main#Repo<app:main#User>>", __tk.asArray, false, false, [[k17]])());
return { roots: [n2, ((r0[2] || r0[3]) ? n5 : 0), n7, n8, n9, (r0[7] ? n10 : 0), (r0[7] ? n11 : n12)], keys: { "Set<typekey#Qualified<string,\"a\">>": n2, "Set<app:main#Db>": ((r0[2] || r0[3]) ? n5 : "Set<app:main#Db>"), "Map<string,number>": n7, "Map<string,Set<number>>": n8, "app:main#Repo<app:main#User>": n9, "app:main#Repo<app:main#Order>": (r0[7] ? n10 : "app:main#Repo<app:main#Order>"), "ReadonlyMap<typekey#Key<unknown>,app:main#Repo<any>>": (r0[7] ? n11 : n12), "Array<typekey#Qualified<string,\"a\">>": n13, "Set<typekey#Provider<typekey#Qualified<string,\"a\">>>": n14, "(Array<app:main#Db>|undefined)": ((r0[2] || r0[3]) ? n15 : __tk.builtIn(l0, "(Array<app:main#Db>|undefined)", __tk.value(undefined))), "(ReadonlySet<app:main#Db>|undefined)": ((r0[2] || r0[3]) ? n16 : __tk.builtIn(l0, "(ReadonlySet<app:main#Db>|undefined)", __tk.value(undefined))), "Array<app:main#Repo<app:main#User>>": n18 }, has: { "Array<app:main#Db>": ((r0[2] || r0[3]) ? true : false) }, children: [["src/main.ts:21", [["intoSet typekey#Qualified<string,\"a\"> toValue", 0]], (l1, r1) => {
const k19 = __tk.kind(() => r1[0], (rule) => __tk.node(l1, "typekey#Qualified<string,\"a\">", __tk.value(rule.value), rule));
const n20 = __tk.once(() => __tk.collection(l1, "Set<typekey#Qualified<string,\"a\">>", __tk.asSet, false, false, [[k0], [k1]], [[k19]])());
const n21 = __tk.once(() => __tk.collection(l1, "Array<typekey#Qualified<string,\"a\">>", __tk.asArray, false, false, [[k0], [k1]], [[k19]])());
return { roots: [n20], keys: { "Set<typekey#Qualified<string,\"a\">>": n20, "Array<typekey#Qualified<string,\"a\">>": n21 } };
}]] };
}, __tk.match(modules, [["intoSet typekey#Qualified<string,\"a\"> toValue", 0], ["intoSet typekey#Qualified<string,\"a\"> toFactory", 1], ["intoSet app:main#Db to app:main#Sql", 2, 1], ["intoSet app:main#Db to app:main#Memory", 3, 1], ["intoMap string number toValue", 4], ["declareMap ! string number", 5], ["bind app:main#Repo<app:main#User> toValue", 6], ["bind app:main#Repo<app:main#Order> toValue", 7, 1], ["collect app:main#Repo<any>", 8], ["forAll 1 with keys", 9, 0, 0, [[["intoSet app:main#Repo<?> toValue", 10]]], __tk.template(__tkKey(4))]]), [__tk.hasMethods(), __tk.childMethods()], options, site); };
import { Singleton, bind, collect, createInjector, declareMap, forAll, intoMap, intoSet, keyOf } from 'typekey';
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
const word = (text) => __tk.rule("intoSet typekey#Qualified<string,\"a\">").toValue(text);
const shared = word('shared');
const injector = __tkInjector0([word('one'), __tk.rule("intoSet typekey#Qualified<string,\"a\">").toFactory(() => 'two', null).order(flag('a') ? -1 : 1), flag('b') && word('three'), shared, word('four'),
    flag('a') && __tk.rule("intoSet app:main#Db").to(Sql, "app:main#Sql").in(Singleton), flag('b') && __tk.rule("intoSet app:main#Db").to(Memory, "app:main#Memory"),
    __tk.rule(String(flag('a')), "string", "number", "intoMap").toValue(1), __tk.rule('true', "string", "number", "intoMap").toValue(2), __tk.rule({ permitDuplicates: true }, "string", "number", "declareMap"),
    __tk.rule("bind app:main#Repo<app:main#User>").toValue({}), flag('a') && __tk.rule("bind app:main#Repo<app:main#Order>").toValue({}), __tk.rule("collect app:main#Repo<any>"), __tk.rule((__tkT_1583) => __tk.rule("intoSet app:main#Repo<?>").toValue({ of: keyOf(__tk.fill(__tkKey(5), __tkT_1583)).name }), "1 with keys", "forAll")], void 0, "src/main.ts:15");
await show(() => [injector.get("Array<typekey#Qualified<string,\"a\">>"), injector.get("Set<typekey#Provider<typekey#Qualified<string,\"a\">>>").size, injector.get("(Array<app:main#Db>|undefined)"), injector.get("(ReadonlySet<app:main#Db>|undefined)"), injector.has("Array<app:main#Db>")]);
await show(() => [injector.get("Map<string,number>"), injector.get("Map<string,Set<number>>"), injector.get("ReadonlyMap<typekey#Key<unknown>,app:main#Repo<any>>"), injector.get("Array<app:main#Repo<app:main#User>>")]);
await show(() => injector.child([word('child').order(-5), shared], "src/main.ts:21").get("Array<typekey#Qualified<string,\"a\">>"));
