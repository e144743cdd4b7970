import { useFlagStatus } from 'halyard-flags/react';
import { useContext } from 'react';
import { NavLink } from 'react-router';
import { users } from '../shared/data';
import { SessionContext } from './Session';

export function Header() {
  const session = useContext(SessionContext);
  const status = useFlagStatus();

  return (
    <header>
      <p className="brand">
        Harbour Goods <small>React</small>
      </p>
      <nav>
        <NavLink to="/">Shop</NavLink>
        <NavLink to="/trade">Trade desk</NavLink>
      </nav>
      <fieldset aria-label="Customer">
        {[null, ...users].map((user) => (
          <label key={user?.id ?? 'guest'}>
            <input
              type="radio"
              name="user"
              autoComplete="off"
              checked={user === session.user}
              onChange={() => session.change(user)}
            />
            {user?.id ?? 'guest'} <small>{user?.plan}</small>
          </label>
        ))}
      </fieldset>
      <output aria-label="Flag status" className={status}>
        {status}
      </output>
    </header>
  );
}
