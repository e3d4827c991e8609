// Resolves the names in a model: which layers each sequence calls, and which variable each proxy is.

import { fault } from "../../../values/error.ts";
import { Blueprint, builtIn, type Layer, present } from "../model/blueprint.ts";
import { withHint } from "../model/hint.ts";
import {
  type ComputeBinding,
  type ComputeLayerCall,
  ComputeLayerSeq,
  type ComputeModel,
  type ComputeOptimizer,
} from "../model/model.gen.ts";
import { Variable } from "../model/variable.ts";

/** A layer with its proxies bound. */
export class Call {
  constructor(
    readonly layer: Blueprint,
    private readonly bound: ReadonlyMap<string, Variable>,
  ) {}

  find(name: string): Variable | undefined {
    return this.layer.variables.get(name) ?? this.bound.get(name);
  }
}

export interface Sequence {
  readonly calls: readonly Call[];
  readonly optimizer: ComputeOptimizer | null;
}

export class CallGraph {
  readonly layers = new Map<string, Blueprint>();
  readonly sequences = new Map<string, Sequence>();
  /** In the model's order. A layer that needs no binding has one even if no sequence calls it. */
  readonly calls = new Set<Call>();
  /** Each layer's last call. */
  private readonly latest = new Map<string, Call>();
  private readonly names = new Set<string>();

  constructor(model: ComputeModel) {
    const declared = present(model.layers, "layers", "in the model");
    for (const layer of declared) {
      if (this.names.has(layer.name)) throw fault(`two layers of the model are named \`${layer.name}\``);
      this.names.add(layer.name);
      if (!(layer instanceof ComputeLayerSeq))
        this.addLayer(layer.name, builtIn<Layer>(layer, "describe", "in the model"));
    }
    for (const layer of declared) if (layer instanceof ComputeLayerSeq) this.addSequence(layer);
  }

  /** For each layer that has no call, one whose proxies have no shape. It cannot run, but the rest of it can be checked. */
  get missingCalls(): Call[] {
    return [...this.layers.values()]
      .filter(({ name }) => !this.latest.has(name))
      .map((layer) => {
        const standIns = Array.from(layer.proxies.keys(), (name) => [name, new Variable(layer.name, name)] as const);
        return new Call(layer, new Map(standIns));
      });
  }

  private addLayer(name: string, declared: Layer): void {
    const layer = new Blueprint(name);
    declared.describe(layer);
    this.layers.set(name, layer);
    if (unboundProxy(layer, new Map()) === undefined) this.addCall(new Call(layer, new Map()));
  }

  private addSequence({ name, calls, optimizer }: ComputeLayerSeq): void {
    const where = `in sequence \`${name}\``;
    const resolved = present(calls, "calls", where).map((call) => this.addCall(this.resolve(call, where)));
    this.sequences.set(name, { calls: resolved, optimizer });
  }

  private addCall(call: Call): Call {
    this.calls.add(call);
    this.latest.set(call.layer.name, call);
    return call;
  }

  private resolve({ layer_name, bindings }: ComputeLayerCall, where: string): Call {
    const layer = this.layerNamed(layer_name, where);
    const bound = new Map<string, Variable>();
    for (const binding of present(bindings, "bindings", where)) {
      const proxy = binding.target_var_name;
      if (!layer.proxies.has(proxy)) {
        throw fault(`${where}: layer \`${layer_name}\` has no proxy ${withHint(proxy, layer.proxies.keys())}`);
      }
      if (bound.has(proxy)) throw fault(`${where}: the proxy \`${layer_name}.${proxy}\` is bound twice`);
      bound.set(proxy, this.source(binding, where));
    }
    const unbound = unboundProxy(layer, bound);
    if (unbound !== undefined)
      throw fault(`${where}: the call of \`${layer_name}\` leaves its proxy \`${unbound}\` unbound`);
    return new Call(layer, bound);
  }

  private source({ src_layer_name, src_var_name }: ComputeBinding, where: string): Variable {
    const layer = this.layerNamed(src_layer_name, where);
    const variable = layer.variables.get(src_var_name) ?? this.latest.get(src_layer_name)?.find(src_var_name);
    if (variable !== undefined) return variable;
    if (!layer.proxies.has(src_var_name)) throw fault(`${where}: ${layer.lacks(src_var_name)}`);
    throw fault(`${where}: \`${src_var_name}\` of layer \`${src_layer_name}\` is a proxy that no earlier call binds`);
  }

  private layerNamed(name: string, where: string): Blueprint {
    const layer = this.layers.get(name);
    if (layer !== undefined) return layer;
    if (this.names.has(name))
      throw fault(`${where}: \`${name}\` is a sequence, and only layers can be called or bound`);
    throw fault(`${where}: the model has no layer ${withHint(name, this.layers.keys())}`);
  }
}

function unboundProxy(layer: Blueprint, bound: ReadonlyMap<string, Variable>): string | undefined {
  return [...layer.proxies].find(([name, { unused }]) => !unused && !bound.has(name))?.[0];
}
