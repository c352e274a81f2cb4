import type { VNode } from 'preact';
import { OPTIONS, type Options } from '../../../libs/model/result/options.ts';

export const OPTION_NAMES = Object.keys(OPTIONS) as (keyof Options)[];

function OptionField({ name }: { name: keyof Options }): VNode {
  const { values, labels } = OPTIONS[name];
  const [title, ...valueLabels] = labels;
  if (values[0] === null) {
    return (
      <label>
        {title}
        <input name={name} placeholder={valueLabels[0]} />
      </label>
    );
  }
  return (
    <label>
      {title}
      <select name={name}>
        {values.map((value, index) => (
          <option key={index} value={`${value}`}>
            {valueLabels[index]}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A form's fields for some of the conversion options. */
export function OptionFields({ names }: { names: (keyof Options)[] }): VNode {
  return (
    <>
      {names.map((name) => (
        <OptionField key={name} name={name} />
      ))}
    </>
  );
}
