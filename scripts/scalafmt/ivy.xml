<ivy-module version="2.0">
  <info organisation="cosmosgestures" module="scalafmt" />
  <dependencies>
    <dependency
      org="org.scalameta"
      name="scalafmt-cli_2.13"
      rev="${scalafmt.version}"
      conf="default->master,runtime"
    />
    <!-- Only scalafmt's own tests use it. -->
    <exclude org="org.scalameta" module="testkit_2.13" />
  </dependencies>
</ivy-module>
