import * as __tk from "typekey/emitted";
__tk.format(2, "src/main.ts");
var __tkBranch0, __tkPick0;
function __tkInjector0(modules) { const r0 = __tk.match(modules, [["bind app:main#Db to app:main#Sql", 0, 1], ["bind app:main#Db to app:main#Memory", 1, 1], ["bind app:main#Shop", 2], ["bind typekey#Qualified<string,\"a\"> toValue", 3, 1], ["bind typekey#Qualified<app:main#Db,\"picked\"> to app:main#Sql", 4, 1], ["bind typekey#Qualified<app:main#Db,\"picked\"> to app:main#Memory", 5, 1]]);
if (!(r0[0] ? (r0[1] ? false : true) : (r0[1] ? true : false))) __tk.unforeseen();
if (!(r0[4] ? (r0[5] ? false : true) : (r0[5] ? true : false))) __tk.unforeseen();
return __tk.plain({ "app:main#Db": (r0[0] ? 0 : 1), "app:main#Shop": 2, "typekey#Qualified<string,\"a\">": (r0[3] ? 3 : "typekey#Qualified<string,\"a\">"), "typekey#Qualified<app:main#Db,\"picked\">": (r0[4] ? 4 : 5), "app:main#Page": 6 }, [
[__tk.byLink, [7], 0],
[__tk.byLink, [8], 1],
[0, [(r0[0] ? 0 : 1)], 2],
[__tk.byValue, [], 3],
[__tk.byLink, [9], 4],
[__tk.byLink, [10], 5],
[0, [2, (r0[3] ? 3 : 11)], null, "app:main#Page"],
[(C) => (s) => new C(), [], 0, false],
[(C) => (s) => new C(), [], 1, false],
[(C) => (s) => new C(), [], 4, false],
[(C) => (s) => new C(), [], 5, false],
[() => () => undefined, [], null]], __tk.firsts(r0)); };
import { Singleton, Transient, bind, createInjector, injectable } from 'typekey';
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
const [a, b, c] = [flag('a'), flag('b'), flag('c')];
class Page {
    shop;
    a;
    constructor(shop, a) {
        this.shop = shop;
        this.a = a;
    }
}
__tk.mark(Page, ["app:main#Page", 1], { scope: c ? Singleton : Transient });
const drivers = { sql: Sql, memory: Memory };
const injector = __tkInjector0([__tk.rule("bind app:main#Db").to(a ? [Sql, __tkBranch0 = "app:main#Sql"][0] : [Memory, __tkBranch0 = "app:main#Memory"][0], __tkBranch0), __tk.boundIn(Shop, "bind app:main#Shop", b ? Singleton : Transient), c && __tk.rule("bind typekey#Qualified<string,\"a\">").toValue('a'),
    __tk.rule("bind typekey#Qualified<app:main#Db,\"picked\">").to(drivers[(__tkPick0 = b ? 'sql' : 'memory')], __tk.pick(__tkPick0, [["sql", "app:main#Sql"], ["memory", "app:main#Memory"]]))]);
await show(() => [injector.get("app:main#Page"), injector.get("app:main#Page"), injector.get("app:main#Shop"), injector.get("typekey#Qualified<app:main#Db,\"picked\">")]);
