<col:collection xmlns:col="http://cnx.rice.edu/collxml" xmlns:md="http://cnx.rice.edu/mdml">
  <col:metadata>
    <md:title>How Far? Measuring the Earth and the Sky</md:title>
    <md:language>en</md:language>
    <md:uuid>da61b679-a006-441a-b893-c8dd20789703</md:uuid>
    <md:slug>how-far</md:slug>
    <md:license url="http://creativecommons.org/licenses/by/4.0/">Creative Commons Attribution License</md:license>
  </col:metadata>
  <col:content>
    <col:module document="m100"/>
    <col:subcollection>
      <md:title>The Earth</md:title>
      <col:content>
        <col:module document="m110"/>
        <col:module document="m111"/>
        <col:module document="m112"/>
      </col:content>
    </col:subcollection>
    <col:subcollection>
      <md:title>The Moon and the Sun</md:title>
      <col:content>
        <col:module document="m120"/>
        <col:module document="m121"/>
        <col:module document="m122"/>
      </col:content>
    </col:subcollection>
    <col:subcollection>
      <md:title>The Stars</md:title>
      <col:content>
        <col:module document="m130"/>
        <col:module document="m131"/>
        <col:module document="m132"/>
      </col:content>
    </col:subcollection>
    <col:module document="m190"/>
  </col:content>
</col:collection>
