import * as __tk from "typekey/emitted";
function __tkAsk0() { return __tk.injectId(__tk.key("typekey#Qualified<string,\"a\">")); };
function __tkInject1() { return __tk.frame()["#typekey#Qualified<string,\"a\">"] || __tkAsk0; };
function __tkInjector2(modules) { const r0 = __tk.match(modules, [["bind app:main#Pool", 0], ["bind typekey#Qualified<string,\"a\"> suppliedBy", 1], ["provide app:main#Pool typekey#Qualified<app:main#Pool,\"same\">", 2]]);
return __tk.plainScopes({ "app:main#Pool": 0, "typekey#Qualified<string,\"a\">": 1, "typekey#Qualified<app:main#Pool,\"same\">": 2, "app:main#Tx": 3 }, [
[0, [], 0],
[__tk.bySupply("typekey#Qualified<string,\"a\">"), [], 1, 0],
[(C, p0) => (s) => C(p0(s)), [0], 2],
[(C, p0, p1) => { const c = __tk.context, f = __tk.scopedFrameOf({ "#typekey#Qualified<string,\"a\">": p1 }); return (s) => { const outer = c.frame; c.frame = f; f.home = s; try { return new C(p0(s)); } finally { c.frame = outer; f.home = undefined; } }; }, [4, 1], null, "app:main#Tx", 1],
[(C, p0) => (s) => new C(p0(s)), [0], null, "app:main#Session", 1]], __tk.firsts(r0), __tk.disposing, __tk.claiming(r0), __tk.supplying([[r0[1], "typekey#Qualified<string,\"a\">"]])); };
import { RequestScope, SessionScope, Singleton, bind, createInjector, inject, injectable, provide, supply } from 'typekey';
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
class Pool {
    [Symbol.dispose]() { log.push('pool'); }
}
class Session {
    pool;
    constructor(pool) {
        this.pool = pool;
    }
}
__tk.mark(Session, ["app:main#Session", 1], { scope: SessionScope, onStop: () => log.push('session') });
class Tx {
    session;
    a = __tkInject1()();
    constructor(session) {
        this.session = session;
    }
    async [Symbol.asyncDispose]() { log.push('tx ' + this.a); if (flag('a'))
        throw 'stuck'; }
}
__tk.mark(Tx, ["app:main#Tx", 1], { scope: RequestScope });
const injector = __tkInjector2([__tk.boundIn(Pool, "bind app:main#Pool", Singleton), __tk.rule("bind typekey#Qualified<string,\"a\">").suppliedBy(RequestScope), __tk.rule((pool) => pool, "app:main#Pool", "typekey#Qualified<app:main#Pool,\"same\">", "provide").in(RequestScope)]);
const session = injector.openScope(SessionScope);
const one = session.openScope(RequestScope, __tk.supply('1', __tk.key("typekey#Qualified<string,\"a\">"))), two = session.openScope(RequestScope), bare = injector.openScope(RequestScope);
// typekey-ignore
await show(() => two.get("app:main#Tx"));
two.supply(__tk.supply('2', __tk.key("typekey#Qualified<string,\"a\">")));
await show(() => [two.get("app:main#Tx"), one.get("app:main#Tx"), one.get("app:main#Tx"), one.get("typekey#Qualified<app:main#Pool,\"same\">")]);
// typekey-ignore
await show(() => bare.get("app:main#Tx"));
await show(() => void two.supply(__tk.supply('3', __tk.key("typekey#Qualified<string,\"a\">"))));
await show(() => void injector.openScope(RequestScope, __tk.supply('b', __tk.key("typekey#Qualified<string,\"b\">"))));
await show(() => one.dispose());
await show(() => one.get("app:main#Tx"));
await show(() => injector.dispose());
await show(() => two.get("app:main#Tx"));
await show(() => log);
