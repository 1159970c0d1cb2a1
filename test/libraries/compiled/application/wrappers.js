import * as __tk from "typekey/emitted";
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
if (!(r0[0] ? (r0[1] ? false : true) : (r0[1] ? true : false))) __tk.unforeseen();
const n0 = __tk.once(() => { const rule = __tk.the(r0[0]); return __tk.node(l0, "app:main#Db", __tk.link(__tk.once(() => __tk.node(l0, "app:main#Sql", __tk.construct("app:main#Sql", rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })))), rule); });
const k1 = __tk.kind(() => r0[2], (rule, inner) => __tk.wrapper(l0, l0, __tk.construct("app:main#Timed", rule.value, [__tk.takes(inner, "inner")]), rule, inner));
const k2 = __tk.kind(() => r0[3], (rule, inner) => __tk.wrapper(l0, l0, __tk.construct("app:main#Late", rule.value, [__tk.takesLate(inner, l0)]), rule, inner));
const n3 = __tk.once(() => { const rule = __tk.the(r0[1]); return __tk.node(l0, "app:main#Db", __tk.link(__tk.once(() => __tk.node(l0, "app:main#Memory", __tk.construct("app:main#Memory", rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })))), rule); });
const n4 = __tk.once(() => { const rule = __tk.the(r0[4]); return __tk.node(l0, "typekey#Qualified<string,\"a\">", __tk.value(rule.value), rule); });
const k5 = __tk.kind(() => r0[5], (rule, inner) => __tk.wrapper(l0, l0, __tk.call(rule.value, [__tk.takes(inner, "a")]), rule, inner));
const k6 = __tk.kind(() => r0[6], (rule, inner) => __tk.wrapper(l0, l0, __tk.call(rule.value, [__tk.takes(inner, "a"), (r0[0] ? __tk.wrapped(n0, [k1, k2]) : __tk.wrapped(n3, [k1, k2]))]), rule, inner));
const k7 = __tk.kind(() => r0[7], (rule) => __tk.node(l0, "typekey#Qualified<string,\"b\">", __tk.value(rule.value), rule));
const k8 = __tk.kind(() => r0[8], (rule, inner) => __tk.wrapper(l0, l0, __tk.call(rule.value, [__tk.takes(inner, "b")]), rule, inner));
const n9 = __tk.once(() => __tk.collection(l0, "Set<typekey#Qualified<string,\"b\">>", __tk.asSet, false, false, [[k7, [[k8]]]])());
const n10 = __tk.once(() => __tk.collection(l0, "Array<typekey#Qualified<string,\"b\">>", __tk.asArray, false, false, [[k7, [[k8]]]])());
return { roots: [(r0[0] ? __tk.wrapped(n0, [k1, k2]) : __tk.wrapped(n3, [k1, k2])), (r0[2]) && (r0[0] ? __tk.wrapped(n0, [k1, k2]) : __tk.wrapped(n3, [k1, k2])), (r0[0] ? __tk.wrapped(n0, [k1, k2]) : __tk.wrapped(n3, [k1, k2])), __tk.wrapped(n4, [k5, k6]), __tk.wrapped(n4, [k5, k6]), __tk.wrapped(n4, [k5, k6]), __tk.wrapped(n4, [k5, k6]), n9], keys: { "app:main#Db": (r0[0] ? __tk.wrapped(n0, [k1, k2]) : __tk.wrapped(n3, [k1, k2])), "typekey#Qualified<string,\"a\">": __tk.wrapped(n4, [k5, k6]), "Set<typekey#Qualified<string,\"b\">>": n9, "Array<typekey#Qualified<string,\"b\">>": n10 }, children: [["src/main.ts:18", [["decorate typekey#Qualified<string,\"a\"> withFactory typekey#Qualified<string,\"a\">", 0], ["decorate app:main#Db with app:main#Timed", 1], ["decorateEach typekey#Qualified<string,\"b\"> withFactory typekey#Qualified<string,\"b\">", 2]], (l1, r1) => {
const k11 = __tk.kind(() => r1[0], (rule, inner) => __tk.wrapper(l1, l1, __tk.call(rule.value, [__tk.takes(inner, "a")]), rule, inner));
const k12 = __tk.kind(() => r1[1], (rule, inner) => __tk.wrapper(l1, l1, __tk.construct("app:main#Timed", rule.value, [__tk.takes(inner, "inner")]), rule, inner));
const k13 = __tk.kind(() => r1[2], (rule, inner) => __tk.wrapper(l1, l1, __tk.call(rule.value, [__tk.takes(inner, "b")]), rule, inner));
const n14 = __tk.once(() => __tk.collection(l1, "Set<typekey#Qualified<string,\"b\">>", __tk.asSet, false, false, [[k7, [[k8], [k13]]]])());
return { roots: [__tk.wrapped(n4, [k5, k6], [k11]), (r0[0] ? __tk.wrapped(n0, [k1, k2], [k12]) : __tk.wrapped(n3, [k1, k2], [k12]))], keys: { "app:main#Db": (r0[0] ? __tk.wrapped(n0, [k1, k2], [k12]) : __tk.wrapped(n3, [k1, k2], [k12])), "typekey#Qualified<string,\"a\">": __tk.wrapped(n4, [k5, k6], [k11]), "Set<typekey#Qualified<string,\"b\">>": n14 } };
}]] };
}, __tk.match(modules, [["bind app:main#Db to app:main#Sql", 0, 1], ["bind app:main#Db to app:main#Memory", 1, 1], ["decorate app:main#Db with app:main#Timed", 2, 1], ["decorate app:main#Db with app:main#Late", 3], ["bind typekey#Qualified<string,\"a\"> toValue", 4], ["decorate typekey#Qualified<string,\"a\"> withFactory typekey#Qualified<string,\"a\">", 5], ["decorate typekey#Qualified<string,\"a\"> withFactory typekey#Qualified<string,\"a\"> app:main#Db", 6], ["intoSet typekey#Qualified<string,\"b\"> toValue", 7], ["decorateEach typekey#Qualified<string,\"b\"> withFactory typekey#Qualified<string,\"b\">", 8]]), [__tk.childMethods()], options, site); };
import { Singleton, bind, createInjector, decorate, decorateEach, intoSet } from 'typekey';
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
class Timed {
    inner;
    name = 'timed';
    constructor(inner) {
        this.inner = inner;
    }
}
class Late {
    name = 'late';
    inner;
    constructor(inner) { this.inner = inner.get(); }
}
const suffix = (text) => __tk.rule("decorate typekey#Qualified<string,\"a\">").withFactory((a) => a + text, "typekey#Qualified<string,\"a\">");
const injector = __tkInjector0([flag('a') ? __tk.rule("bind app:main#Db").to(Sql, "app:main#Sql").in(Singleton) : __tk.rule("bind app:main#Db").to(Memory, "app:main#Memory"), flag('b') && __tk.rule("decorate app:main#Db").with(Timed, "app:main#Timed"), __tk.rule("decorate app:main#Db").with(Late, "app:main#Late"),
    __tk.rule("bind typekey#Qualified<string,\"a\">").toValue('a'), flag('a') && suffix('1'), __tk.rule("decorate typekey#Qualified<string,\"a\">").withFactory((a, db) => a + db.name, "typekey#Qualified<string,\"a\"> app:main#Db"), suffix('2'),
    __tk.rule("intoSet typekey#Qualified<string,\"b\">").toValue('b'), __tk.rule("decorateEach typekey#Qualified<string,\"b\">").withFactory((b) => b + '!', "typekey#Qualified<string,\"b\">")], void 0, "src/main.ts:15");
const child = injector.child([suffix('3'), __tk.rule("decorate app:main#Db").with(Timed, "app:main#Timed"), __tk.rule("decorateEach typekey#Qualified<string,\"b\">").withFactory((b) => b + '?', "typekey#Qualified<string,\"b\">")], "src/main.ts:18");
await show(() => [injector.get("app:main#Db"), injector.get("app:main#Db"), child.get("app:main#Db"), child.get("app:main#Db"), injector.get("typekey#Qualified<string,\"a\">"), child.get("typekey#Qualified<string,\"a\">"), injector.get("Array<typekey#Qualified<string,\"b\">>"), child.get("Set<typekey#Qualified<string,\"b\">>")]);
