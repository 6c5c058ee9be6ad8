<ivysettings>
  <settings defaultResolver="central" />
  <resolvers>
    <ibiblio name="central" m2compatible="true" />
  </resolvers>
</ivysettings>
