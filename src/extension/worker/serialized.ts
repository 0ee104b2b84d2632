import * as v8 from 'node:v8';

/** A large value that the editor's thread keeps as bytes and hands back unread, so that any worker can go on with it. */
export type Serialized<Value> = Uint8Array & { readonly holds?: Value };

export function serialize<Value>(value: Value): Serialized<Value> {
  return v8.serialize(value);
}

export function deserialize<Value>(bytes: Serialized<Value>): Value {
  return v8.deserialize(bytes) as Value;
}
