<col:collection xmlns:col="http://cnx.rice.edu/collxml" xmlns:md="http://cnx.rice.edu/mdml">
  <col:metadata>
    <md:title>{{title}}</md:title>
    <md:slug>{{slug}}</md:slug>
    <md:language>{{language}}</md:language>
    <md:uuid>{{uuid}}</md:uuid>
    <md:license url="https://creativecommons.org/licenses/by/4.0/">Creative Commons Attribution License 4.0</md:license>
  </col:metadata>
  <col:content>
    <col:module document="m00001"/>
    <col:subcollection>
      <md:title>Triangles</md:title>
      <col:content>
        <col:module document="m00002"/>
        <col:module document="m00003"/>
      </col:content>
    </col:subcollection>
  </col:content>
</col:collection>
