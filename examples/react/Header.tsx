import { useFlagClient, useFlagStatus } from 'halyard-flags/react';
import { users } from '../shared/data';

export function Header() {
  const client = useFlagClient();
  const status = useFlagStatus();

  return (
    <header>
      <p className="brand">
        Harbour Goods <small>React</small>
      </p>
      <fieldset aria-label="Customer">
        {users.map((user, index) => (
          <label key={user.id}>
            <input
              type="radio"
              name="user"
              autoComplete="off"
              defaultChecked={index === 0}
              onChange={() => client.setContext(user)}
            />
            {user.id} <small>{user.plan}</small>
          </label>
        ))}
      </fieldset>
      <output aria-label="Flag status" className={status}>
        {status}
      </output>
    </header>
  );
}
