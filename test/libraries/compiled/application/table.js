import * as __tk from "typekey/emitted";
function __tkInjector0(modules) { return __tk.plainTable({ "app:main#Sql": 0, "app:main#Memory": 1, "app:main#Db": 2, "app:main#Shop": 3, "app:main#Page": 4 }, [
[0, [], 0],
[0, [], 1],
[__tk.byLink, [0], 2],
[0, [2], 3],
[(C, p0, p1) => (s) => new C(p0(s), p1(s)), [3, 5], null, "app:main#Page"],
[0, [], null, "app:main#Clock"]], __tk.matchAll(modules, ["bind app:main#Sql", "bind app:main#Memory", "bind app:main#Db to app:main#Sql", "bind app:main#Shop"])); };
import { Singleton, bind, createInjector, injectable } from 'typekey';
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
class Clock {
}
__tk.mark(Clock, ["app:main#Clock", 1], { scope: Singleton });
class Page {
    shop;
    clock;
    constructor(shop, clock) {
        this.shop = shop;
        this.clock = clock;
    }
}
__tk.mark(Page, ["app:main#Page", 1]);
const injector = __tkInjector0([__tk.boundIn(Sql, "bind app:main#Sql", Singleton), __tk.boundIn(Memory, "bind app:main#Memory", Singleton), __tk.rule("bind app:main#Db").to(Sql, "app:main#Sql"), __tk.boundIn(Shop, "bind app:main#Shop", Singleton)]);
await show(() => [injector.get("app:main#Page"), injector.get("app:main#Page"), injector.get("app:main#Memory")]);
