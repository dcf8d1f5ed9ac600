import { addToGroup } from "./dom.js";

/** @typedef {import("./types.js").Variable} Variable */
/** @typedef {import("./types.js").Member} Member */

/**
 * `isDeclared`: the project declares its type, which so is no library's.
 * @typedef {{label: string, path: string, children: Map<string, Branch>, variable?: Variable, comment?: string,
 *            isDeclared?: boolean}} Branch
 */

/** @param {string} path */
function shapeOf(path) {
  return path.toLowerCase().replace(/\[[^\]]*\]/g, "[]");
}

/**
 * What holds a variable, from the outside in, and then the variable. An address is one name, in spite of its dot.
 * @param {string} name
 */
function stepsTo(name) {
  return Array.from(name.matchAll(/%.*|\[[^\]]*\]|[^.[]+/g),
    ({ 0: label, index }) => ({ label, path: name.slice(0, index + label.length) }));
}

/** @param {string} name a type's, with or without its namespace */
function typeKey(name) {
  return name.slice(name.lastIndexOf(".") + 1).toLowerCase();
}

/** The variables that a PLC has: by name, as a tree, and by the unit that they belong to. */
export class Catalogue {
  /** @type {Variable[]} */
  variables = [];
  /** @type {Branch} */
  root = { label: "", path: "", children: new Map() };
  /** The PLC has more variables than it lists. */
  truncated = false;
  /** @type {Map<string, Variable>} */
  #byName = new Map();
  /** @type {Map<string, Branch>} */
  #branches = new Map();
  /** @type {Map<string, Variable>} */
  #byAddress = new Map();
  /** @type {Set<string>} */
  #shapes = new Set();
  /** @type {Map<string, string[]>} */
  #instances = new Map();
  /** @type {string[]} */
  #lists = [];

  /**
   * @param {string[][]} rows the reply to `list`
   * @param {import("./types.js").Project} [project]
   */
  constructor(rows, project) {
    for (const [name = "", type, kind = "", marks = ""] of rows) {
      if (type === undefined) {
        this.truncated = true;
      } else {
        this.#add({ name, type, kind, marks: marks.split(",").filter((mark) => mark && mark !== "forced") });
      }
    }
    if (project) {
      this.#lists = project.lists;
      this.#findInstances(project);
      this.#addAddresses(project.addresses);
    }
  }

  /** @param {string} name in any case */
  find(name) {
    return this.#byName.get(name.toLowerCase());
  }

  /**
   * Like `find`, but the name may lack its program, or have its list of globals in front.
   * @param {string} name
   */
  resolve(name) {
    let found = this.find(name);
    for (const program of found ? [] : this.root.children.keys()) {
      found ??= this.find(`${program}.${name}`);
    }
    const [list = "", ...rest] = name.split(".");
    return found ?? (this.isList(list) ? this.find(rest.join(".")) : undefined);
  }

  /** @param {string} path of a variable, or of anything that holds some */
  branch(path) {
    return this.#branches.get(path.toLowerCase());
  }

  /** @param {string} address */
  atAddress(address) {
    return this.#byAddress.get(address.toUpperCase());
  }

  /** @param {string} name */
  isList(name) {
    return this.#lists.includes(name.toLowerCase());
  }

  /**
   * Whether some indices would make this the name of a single value, or of a bit of one.
   * @param {string} path
   */
  hasShape(path) {
    return this.#shapes.has(shapeOf(path)) || this.#shapes.has(shapeOf(path).replace(/\.\d+$/, ""));
  }

  /** @param {string} unit */
  instancesOf(unit) {
    return this.#instances.get(typeKey(unit)) ?? [];
  }

  /** @param {Variable} variable */
  #add(variable) {
    this.variables.push(variable);
    this.#byName.set(variable.name.toLowerCase(), variable);
    this.#shapes.add(shapeOf(variable.name));
    let branch = this.root;
    for (const { label, path } of stepsTo(variable.name)) {
      const child = branch.children.get(label) ?? { label, path, children: new Map() };
      branch.children.set(label, child);
      this.#branches.set(path.toLowerCase(), child);
      branch = child;
    }
    branch.variable = variable;
  }

  /** @param {Record<string, string>} addresses of inputs and outputs, which a configuration may have given them */
  #addAddresses(addresses) {
    const given = new Map(Object.entries(addresses));
    for (const variable of this.variables) {
      const address = given.get(variable.name.toLowerCase()) || variable.address
        || (variable.name.startsWith("%") ? variable.name : "");
      variable.address = address.includes("*") ? "" : address.toUpperCase();
      if (variable.address) {
        this.#byAddress.set(variable.address, variable);
      }
    }
  }

  /** @param {import("./types.js").Project} project */
  #findInstances(project) {
    const types = new Map(project.types.map((type) => [typeKey(type.name), type]));
    /** @param {Member[]} members */
    const byName = (members) => new Map(members.map((member) => [member[0].toLowerCase(), member]));

    /**
     * Returns its type and that type's bases.
     * @param {string} path
     * @param {string} typeName
     */
    const addInstance = (path, typeName) => {
      /** @type {Set<import("./types.js").Project["types"][number]>} */
      const lineage = new Set();
      for (let type = types.get(typeKey(typeName)); type && !lineage.has(type); type = types.get(typeKey(type.base))) {
        lineage.add(type);
        addToGroup(this.#instances, typeKey(type.name), path);
      }
      return [...lineage];
    };

    /**
     * @param {Branch} branch
     * @param {string} typeName
     */
    const visit = (branch, typeName) => {
      const children = [...branch.children.values()];
      if (children[0]?.label.startsWith("[")) {
        children.forEach((element) => visit(element, typeName));
        return;
      }
      const lineage = addInstance(branch.path, typeName);
      branch.isDeclared = lineage.length > 0;
      visitMembers(branch, byName(lineage.flatMap((type) => type.members)));
    };

    /**
     * @param {Branch} branch
     * @param {Map<string, Member>} members
     */
    const visitMembers = (branch, members) => {
      for (const child of branch.children.values()) {
        const [, typeName, comment = "", address = ""] = members.get(child.label.toLowerCase()) ?? [];
        child.comment = comment;
        if (child.variable) {
          Object.assign(child.variable, { comment, address });
        }
        if (typeName && child.children.size > 0) {
          visit(child, typeName);
        }
      }
    };
    visitMembers(this.root, byName(project.roots));
    // These can be named, but the tree has nothing to show for them.
    for (const [instance, typeName] of project.emptyInstances.filter(([path]) => !this.branch(path))) {
      addInstance(instance, typeName);
      for (const { label, path } of stepsTo(instance).filter((step) => !this.branch(step.path))) {
        this.#branches.set(path.toLowerCase(), { label, path, children: new Map() });
      }
    }
  }
}
