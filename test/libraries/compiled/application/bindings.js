import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["type", "app:main#User", "User"], ["type", "app:main#Repo", "Repo", [0]], ["type", "app:main#Db", "Db"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkAsk0() { return __tk.injectId(__tk.key("app:main#Cache")); };
function __tkInject1() { return __tk.frame()["#app:main#Cache"] || __tkAsk0; };
function __tkAsk2() { return __tk.injectId(__tk.key("(app:main#Order|null)")); };
function __tkInject3() { return __tk.frame()["#(app:main#Order|null)"] || __tkAsk2; };
function __tkInjector4(modules) { return __tk.plain({ "app:main#Db": 0, "app:main#Shop": 1, "typekey#Qualified<string,\"a\">": 2, "typekey#Qualified<string,\"b\">": 3, "typekey#Qualified<app:main#Cache,\"own\">": 4, "typekey#Qualified<(number|undefined),\"none\">": 5, "app:main#Page": 6, "app:main#Broken": 7 }, [
[__tk.byLink, [8], 0],
[(C, p0) => (s) => new C(p0(s)), [0], 1],
[__tk.byValue, [], 2],
[(C, p0) => (s) => C(p0(s)), [2], 3],
[(C, p0, p1, p2) => (s) => new C(p0(s), p1(s), p2(s)), [9, 10, 11], 4],
[__tk.byCall, [], 5],
[(C, p0, p1, p2, p3) => { const c = __tk.context, f = __tk.frameOf({ "#app:main#Cache": p2, "#(app:main#Order|null)": p3 }); return (s) => { const outer = c.frame; c.frame = f; try { return new C(p0(s), p1(s)); } finally { c.frame = outer; } }; }, [1, 12, 13, 14], null, "app:main#Page"],
[(C) => (s) => new C(), [], null, "app:main#Broken"],
[(C) => (s) => new C(), [], 0, false],
[__tk.byLink, [15], null],
[__tk.byProvider, [16], null],
[() => () => undefined, [], null],
[() => () => __tkKey(1), [], null],
[0, [9, 10, 11], null, "app:main#Cache"],
[() => () => null, [], null],
[(C) => (s) => new C(), [], () => ({ value: __tk.hinted("app:main#Clock") }), false],
[(C) => (s) => new C(), [], () => ({ value: __tk.hinted("app:main#Id") }), false]], __tk.matchAll(modules, ["bind app:main#Db to app:main#Sql", "bind app:main#Shop", "bind typekey#Qualified<string,\"a\"> toValue asDefault", "provide typekey#Qualified<string,\"a\"> typekey#Qualified<string,\"b\">", "bind typekey#Qualified<app:main#Cache,\"own\"> toConstructor app:main#Cache", "bind typekey#Qualified<(number|undefined),\"none\"> toFactory"])); };
import { Singleton, bind, createInjector, inject, injectable, keyOf, provide } from 'typekey';
import { show } from './show.js';
__tk.hint("app:main#Clock", false, "app:main#System", () => System);
__tk.hint("app:main#Id", true, "app:main#Ids", () => Ids);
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
class System {
    now = 1;
}
class Ids {
    get() { return { id: 7 }; }
}
class Cache {
    clock;
    id;
    user;
    constructor(clock, id, user) {
        this.clock = clock;
        this.id = id;
        this.user = user;
    }
}
__tk.mark(Cache, ["app:main#Cache", 1], { scope: Singleton });
class Page {
    shop;
    key;
    cache = __tkInject1()();
    order = __tkInject3()();
    constructor(shop, key) {
        this.shop = shop;
        this.key = key;
    }
}
__tk.mark(Page, ["app:main#Page", 1]);
class Broken {
    constructor() { throw new RangeError('no'); }
}
__tk.mark(Broken, ["app:main#Broken"]);
const injector = __tkInjector4([__tk.rule("bind app:main#Db").to(Sql, "app:main#Sql").in(Singleton), __tk.bound(Shop, "bind app:main#Shop"), __tk.rule("bind typekey#Qualified<string,\"a\">").toValue('a').asDefault(), __tk.rule((a) => a + 'b', "typekey#Qualified<string,\"a\">", "typekey#Qualified<string,\"b\">", "provide"),
    __tk.rule("bind typekey#Qualified<app:main#Cache,\"own\">").toConstructor(Cache, "app:main#Cache"), __tk.rule("bind typekey#Qualified<(number|undefined),\"none\">").toFactory(() => void log.push('once'), null).in(Singleton)]);
await show(() => [injector.get("app:main#Page"), injector.get(Page, "app:main#Page"), injector.get("typekey#Qualified<string,\"b\">"), injector.get("typekey#Qualified<app:main#Cache,\"own\">"), injector.get(keyOf(__tkKey(2)))]);
await show(() => [injector.get("typekey#Qualified<(number|undefined),\"none\">"), injector.get("typekey#Qualified<(number|undefined),\"none\">"), log]);
await show(() => injector.get("app:main#Broken"));
