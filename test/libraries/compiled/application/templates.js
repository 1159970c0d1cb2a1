import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["variable", "?T@src/main.ts:17", "T", [], "?T@src/main.ts:17"], ["variable", "?T@src/main.ts:18", "T", [], "?T@src/main.ts:18"], ["variable", "?Y@src/main.ts:20", "Y", [], "?Y@src/main.ts:20"], ["variable", "?X@src/main.ts:20", "X", [], "?X@src/main.ts:20"], ["type", "app:main#User", "User"], ["type", "app:main#Order", "Order"], ["primitive", "number", "number"], ["shape", "{ inferred: * }", "object", [6], null, null, "", "Row"], ["primitive", "\"x\"", "\"x\"", [], "x"], ["variable", "?0", "T", [], 0]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules) { const r0 = __tk.match(modules, [["forAll 1 with keys", 0, 0, 0, [[["bind app:main#Repo<?> to app:main#Table<?>", 4]]], __tk.template(__tkKey(0))], ["forAll 1 with keys", 1, 0, 0, [[["bind app:main#Name<?> toValue", 5]]], __tk.template(__tkKey(1))], ["forAll 1", 2, 1, 0, [[["bind app:main#Name<?> toValue", 6]]], __tk.template("?")], ["forAll 1 with keys", 3, 0, 0, [[["forAll 1 with keys", 7, 0, 0, [[["bind app:main#Pair<?,?> toValue", 8]]], __tk.template(__tkKey(2))]]], __tk.template(__tkKey(3))]]);
return __tk.plain({ "app:main#Repo<app:main#User>": 0, "app:main#Repo<app:main#Order>": 1, "app:main#Name<({ inferred: number })>": 2, "app:main#Name<\"x\">": (r0[6] ? 3 : 4), "app:main#Pair<app:main#User,app:main#Order>": 5 }, [
[__tk.byLink, [6], () => __tk.the(__tk.instances(r0[4], [__tkKey(4)]))],
[__tk.byLink, [7], () => __tk.the(__tk.instances(r0[4], [__tkKey(5)]))],
[__tk.byValue, [], () => __tk.the(__tk.instances(r0[5], [__tkKey(7)]))],
[__tk.byValue, [], () => __tk.the(__tk.instances(r0[6], ["\"x\""]))],
[__tk.byValue, [], () => __tk.the(__tk.instances(r0[5], [__tkKey(8)]))],
[__tk.byValue, [], () => __tk.the(__tk.instances(r0[8], [__tkKey(4)], [__tkKey(5)]))],
[(C, p0) => (s) => new C(p0(s)), [8], () => __tk.the(__tk.instances(r0[4], [__tkKey(4)])), false],
[(C) => (s) => new C(), [], () => __tk.the(__tk.instances(r0[4], [__tkKey(5)])), false],
[() => () => __tkKey(4), [], null]], __tk.firsts(r0)); };
import { Singleton, bind, createInjector, forAll, keyOf } from 'typekey';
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
class Table {
    key;
    of;
    constructor(key) {
        this.key = key;
    }
}
class Short {
    of;
}
const make = () => ({ inferred: 1 });
const injector = __tkInjector0([
    __tk.rule((__tkT_1253) => (keyOf(__tk.fill(__tkKey(9), __tkT_1253)).name === 'Order' ? __tk.rule("bind app:main#Repo<?>").to((Short), "app:main#Short<?>") : __tk.rule("bind app:main#Repo<?>").to((Table), "app:main#Table<?>").in(Singleton)), "1 with keys", "forAll"),
    __tk.rule((__tkT_1384) => __tk.rule("bind app:main#Name<?>").toValue({ text: keyOf(__tk.fill(__tkKey(9), __tkT_1384)).name }), "1 with keys", "forAll"),
    flag('a') && __tk.rule(() => __tk.rule("bind app:main#Name<?>").toValue({ text: 'text' }), "1", "forAll"),
    __tk.rule((__tkX_1554) => __tk.rule((__tkY_1571) => __tk.rule("bind app:main#Pair<?,?>").toValue({ text: keyOf(__tk.fill(__tkKey(9), __tkX_1554)).name + keyOf(__tk.fill(__tkKey(9), __tkY_1571)).name }), "1 with keys", "forAll"), "1 with keys", "forAll")
]);
await show(() => [injector.get("app:main#Repo<app:main#User>"), injector.get("app:main#Repo<app:main#User>"), injector.get("app:main#Repo<app:main#Order>"), injector.get("app:main#Name<({ inferred: number })>"), injector.get("app:main#Name<\"x\">"), injector.get("app:main#Pair<app:main#User,app:main#Order>")]);
