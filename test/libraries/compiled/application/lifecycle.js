import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "app:main#Server", "Server"], ["type", "typekey#Injector", "Injector"], ["type", "app:main#Db", "Db"], ["type", "Promise", "Promise", [2]], ["type", "typekey#Lifetime", "Lifetime"], ["primitive", "string", "string"], ["primitive", "\"a\"", "\"a\"", [], "a"], ["qualified", "typekey#Qualified", "string", [5, 6]], ["class", "app:main#Early", "Early"], ["primitive", "\"b\"", "\"b\"", [], "b"], ["qualified", "typekey#Qualified", "string", [5, 9]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
const n0 = __tk.once(() => { const rule = __tk.the(r0[0]); return __tk.node(l0, __tkKey(0), __tk.construct(__tkKey(0), rule.value, [[__tk.builtIn(l0, __tkKey(1), __tk.ofLayer("injector", l0)), "injector", __tkKey(1)], [__tk.builtIn(l0, __tkKey(3), __tk.handOver("promise", [n1, "", __tkKey(2)])), "db", __tkKey(3)], [__tk.builtIn(l0, __tkKey(4), __tk.ofLayer("lifetime", l0)), "life", __tkKey(4)]], { marked: __tk.marked("app:main#Server"), hooks: __tk.markedHooks }), rule); });
const n1 = __tk.once(() => { const rule = __tk.the(r0[1]); return __tk.node(l0, __tkKey(2), __tk.call(rule.value, [], true), rule); });
const n2 = __tk.once(() => { const rule = __tk.the(r0[2]); return __tk.node(l0, __tkKey(7), __tk.call(rule.value, []), rule); });
const n3 = __tk.once(() => __tk.node(l0, __tkKey(8), __tk.construct(__tkKey(8), 0, [], { marked: __tk.marked("app:main#Early") })));
const n4 = __tk.once(() => { const rule = __tk.the(r0[4]); return __tk.node(l0, __tkKey(10), __tk.call(rule.value, []), rule); });
return { roots: [n0, n1, n2, (r0[5]) && (r0[5] ? n3 : 0), n4], keys: { "app:main#Server": n0, "app:main#Db": n1, "typekey#Qualified<string,\"a\">": n2, "typekey#Qualified<string,\"b\">": n4 } };
}, __tk.match(modules, [["bind app:main#Server", 0], ["bind app:main#Db toAsyncFactory", 1], ["bind typekey#Qualified<string,\"a\"> toFactory", 2], ["forAll 1", 3, 1, 0, [[["bind app:main#Repo<?> to app:main#Lazy<?>", 5]]], __tk.template("?")], ["provide typekey#Qualified<string,\"b\">", 4]]), [__tk.asyncMethods(), __tk.startMethods(), __tk.disposeMethods()], options, site); };
import { Singleton, bind, createInjector, customScope, forAll, injectable, onStart, onStop, provide } from 'typekey';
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
const Each = customScope('Each', (key, create) => () => (log.push(key), create()));
class Server {
    constructor(injector, db, life) { log.push('server'); life.signal; }
    up() { log.push('up'); }
    down() { log.push('down'); }
}
__tk.body(Server, ["app:main#Server", [], [], false, ["up"], ["down"]]);
__tk.mark(Server, ["app:main#Server"], { scope: Singleton });
class Early {
    constructor() { log.push('early'); }
}
__tk.mark(Early, ["app:main#Early"], { eager: true });
class Lazy {
    of;
    constructor(early) { }
}
const injector = __tkInjector0([__tk.bound(Server, "bind app:main#Server"), __tk.rule("bind app:main#Db").toAsyncFactory(async () => new Sql(), null).in(Singleton).onStart(() => log.push('open')).onStop(() => log.push('close')),
    __tk.rule("bind typekey#Qualified<string,\"a\">").toFactory(() => 'a', null).in(Each), flag('a') && __tk.rule(() => __tk.rule("bind app:main#Repo<?>").to((Lazy), "app:main#Lazy<?>"), "1", "forAll"), __tk.rule(() => String(log.push('b')), "typekey#Qualified<string,\"b\">", "provide").in(Singleton)], { stage: 'production' }, "src/main.ts:17");
await show(() => [...log]);
await injector.start();
await show(async () => [await injector.getAsync("app:main#Db"), injector.get("typekey#Qualified<string,\"a\">")]);
await injector.dispose();
await show(() => log);
