<form>
  <tabs>
    <tab name="general">
      <labels><label description="General" languagecode="1033" /></labels>
      <columns>
        <column><sections>
          <section name="town">
            <labels><label description="Town" languagecode="1033" /></labels>
            <rows>
              <row><cell><control id="fab_name" datafieldname="fab_name" /></cell></row>
              <row><cell><control id="fab_code" datafieldname="fab_code" /></cell></row>
            </rows>
          </section>
        </sections></column>
      </columns>
    </tab>
  </tabs>
  <events>
    <event name="onload"><Handlers><Handler functionName="Other.onLoad" libraryName="other_/town.js" /></Handlers></event>
  </events>
</form>
