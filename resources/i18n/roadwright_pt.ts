<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="pt_BR">
  <context>
    <name>Roadwright</name>
    <message>
      <source>1,000.0</source>
      <translation>1.000,0</translation>
    </message>
    <message>
      <source>3D road axes</source>
      <translation>Eixos 3D das estradas</translation>
    </message>
    <message>
      <source>90% of offsets within (m)</source>
      <translation>90% das discrepâncias até (m)</translation>
    </message>
    <message>
      <source>90% within</source>
      <translation>90% até</translation>
    </message>
    <message>
      <source>90% within {0}</source>
      <translation>90% até {0}</translation>
    </message>
    <message>
      <source>&lt;b&gt;Fit to Image&lt;/b&gt;&lt;br&gt;Centres the selected roads on the image.</source>
      <translation>&lt;b&gt;Ajustar à Imagem&lt;/b&gt;&lt;br&gt;Centraliza na imagem as estradas selecionadas.</translation>
    </message>
    <message>
      <source>&lt;b&gt;Trace Road&lt;/b&gt;&lt;br&gt;Needs a line layer in edit mode.</source>
      <translation>&lt;b&gt;Vetorizar Estrada&lt;/b&gt;&lt;br&gt;Exige uma camada de linhas em edição.</translation>
    </message>
    <message>
      <source>A class needs 90% of the errors within its PEC and the RMSE within its standard error (Decree 89.817 of 1984; CONCAR 2011). A dash means that none is reached. Errors are measured across the roads, so a shift along a straight road goes unseen.</source>
      <translation>Uma classe exige 90% dos erros dentro do seu PEC e o REMQ dentro do seu erro-padrão (Decreto 89.817 de 1984; CONCAR 2011). O traço indica que nenhuma é alcançada. Os erros são medidos de través às estradas, de modo que um deslocamento ao longo de uma reta não é visto.</translation>
    </message>
    <message>
      <source>A control point is far outside “{0}”. Check the coordinate system of the tables.</source>
      <translation>Um ponto de controle está muito fora de “{0}”. Confira o sistema de coordenadas das tabelas.</translation>
    </message>
    <message>
      <source>A sensor of {0:g} by {1:g} is not the shape of “{2}”. Is it cropped or turned?</source>
      <translation>Um sensor de {0:g} por {1:g} não tem o formato de “{2}”. Ela foi recortada ou girada?</translation>
    </message>
    <message>
      <source>Accuracy against “{0}”</source>
      <translation>Acurácia diante de “{0}”</translation>
    </message>
    <message>
      <source>Add missing roads</source>
      <translation>Acrescentar as estradas que faltam</translation>
    </message>
    <message>
      <source>Added</source>
      <translation>Acrescentada</translation>
    </message>
    <message>
      <source>Adjustment</source>
      <translation>Ajuste</translation>
    </message>
    <message>
      <source>After</source>
      <translation>Depois</translation>
    </message>
    <message>
      <source>Against a road width of {0:g} m</source>
      <translation>Para uma largura de estrada de {0:g} m</translation>
    </message>
    <message>
      <source>All</source>
      <translation>Todas</translation>
    </message>
    <message>
      <source>Area</source>
      <translation>Área</translation>
    </message>
    <message>
      <source>As defined by DNIT (2012, section 5.2), after Heipke and others (1997).</source>
      <translation>Conforme o DNIT (2012, seção 5.2), seguindo Heipke e outros (1997).</translation>
    </message>
    <message>
      <source>As defined by Martins (2017, eq. 68–70). These differ from DNIT's measures.</source>
      <translation>Conforme Martins (2017, eq. 68–70). Estas medidas diferem das do DNIT.</translation>
    </message>
    <message>
      <source>As given</source>
      <translation>Original</translation>
    </message>
    <message>
      <source>Assess accuracy</source>
      <translation>Avaliar a acurácia</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automática</translation>
    </message>
    <message>
      <source>Backspace</source>
      <translation>Backspace</translation>
    </message>
    <message>
      <source>Bands</source>
      <translation>Bandas</translation>
    </message>
    <message>
      <source>Bare earth</source>
      <translation>Solo exposto</translation>
    </message>
    <message>
      <source>Before</source>
      <translation>Antes</translation>
    </message>
    <message>
      <source>Blue band (0 is automatic)</source>
      <translation>Banda do azul (0 é automático)</translation>
    </message>
    <message>
      <source>Brightness</source>
      <translation>Brilho</translation>
    </message>
    <message>
      <source>Brings an old road layer up to date. &lt;b&gt;Tracks&lt;/b&gt; move it and add the roads that it lacks, an &lt;b&gt;image&lt;/b&gt; centres it, and a &lt;b&gt;terrain model&lt;/b&gt; gives it heights. Give any of the three. Every feature keeps its values and junctions.
Set the &lt;b&gt;search distance&lt;/b&gt; to the most that a road may be out of place. If roads land on their neighbours, lower it; if they stay behind, raise it.
Afterwards, look at the doubtful and unmatched stretches in &lt;b&gt;Changes&lt;/b&gt;. With a &lt;b&gt;check layer&lt;/b&gt;, the report gives the accuracy after each stage.</source>
      <translation>Atualiza uma camada antiga de estradas. As &lt;b&gt;trilhas&lt;/b&gt; a deslocam e acrescentam as estradas que faltam, uma &lt;b&gt;imagem&lt;/b&gt; a centraliza e um &lt;b&gt;modelo do terreno&lt;/b&gt; lhe dá altitudes. Informe qualquer dos três. Cada feição mantém seus valores e entroncamentos.
Defina a &lt;b&gt;distância de busca&lt;/b&gt; como o máximo que uma estrada pode estar fora do lugar. Se as estradas caírem sobre as vizinhas, reduza-a; se ficarem para trás, aumente-a.
Depois, veja os trechos duvidosos e sem correspondência em &lt;b&gt;Alterações&lt;/b&gt;. Com uma &lt;b&gt;camada de conferência&lt;/b&gt;, o relatório dá a acurácia após cada etapa.</translation>
    </message>
    <message>
      <source>Buffer</source>
      <translation>Buffer</translation>
    </message>
    <message>
      <source>Buffer and Voronoi (Martins)</source>
      <translation>Buffer e Voronoi (Martins)</translation>
    </message>
    <message>
      <source>By hand</source>
      <translation>À mão</translation>
    </message>
    <message>
      <source>Camera file, for frames</source>
      <translation>Arquivo da câmara, para fotos aéreas</translation>
    </message>
    <message>
      <source>Central pixels and classification (DNIT)</source>
      <translation>Pixels centrais e classificação (DNIT)</translation>
    </message>
    <message>
      <source>Changes</source>
      <translation>Alterações</translation>
    </message>
    <message>
      <source>Check</source>
      <translation>Conferir</translation>
    </message>
    <message>
      <source>Check layer, for the report</source>
      <translation>Camada de conferência, para o relatório</translation>
    </message>
    <message>
      <source>Check the coordinate systems, the unit of the angles and the rough height.</source>
      <translation>Confira os sistemas de coordenadas, a unidade dos ângulos e a altitude aproximada.</translation>
    </message>
    <message>
      <source>Check the layer, its filter and whether only selected features are used.</source>
      <translation>Confira a camada, o seu filtro e se só as feições selecionadas estão em uso.</translation>
    </message>
    <message>
      <source>Check the time and vehicle fields.</source>
      <translation>Confira os campos da hora e do veículo.</translation>
    </message>
    <message>
      <source>Class at each map scale</source>
      <translation>Classe em cada escala</translation>
    </message>
    <message>
      <source>Click</source>
      <translation>Clique</translation>
    </message>
    <message>
      <source>Click as far along as it is right; Esc drops it.</source>
      <translation>Clique até onde ela estiver certa; Esc a dispensa.</translation>
    </message>
    <message>
      <source>Click as far along as the line stays on the road.</source>
      <translation>Clique até onde a linha se mantiver sobre a estrada.</translation>
    </message>
    <message>
      <source>Click on a road to start. Shift+click one of yours to mend it.</source>
      <translation>Clique numa estrada para começar. Use Shift+clique numa das suas para corrigi-la.</translation>
    </message>
    <message>
      <source>Click on a road, move along it and click again. A right click finishes it.</source>
      <translation>Clique ao longo de uma estrada. O botão direito conclui.</translation>
    </message>
    <message>
      <source>Click to extend this road.</source>
      <translation>Clique para prolongar esta estrada.</translation>
    </message>
    <message>
      <source>Click to reshape this road from here.</source>
      <translation>Clique para remodelar esta estrada a partir daqui.</translation>
    </message>
    <message>
      <source>Clicks: {0}   Traced: {1} km</source>
      <translation>Cliques: {0}   Vetorizados: {1} km</translation>
    </message>
    <message>
      <source>Compares a road layer with a more accurate reference: position, completeness, connectivity, and the class reached at each scale under PEC and PEC-PCD. The layers may be in different coordinate systems; distances are metres on the ground.
&lt;b&gt;Buffer&lt;/b&gt; is how near a road must be to count as found. Half the road's width is usual.
RMSE and the classes use only roads that have a counterpart in the reference, within the &lt;b&gt;search distance&lt;/b&gt;. If much is left out though the reference does show those roads, raise it.
If completeness is low because the reference covers more ground, set &lt;b&gt;Area&lt;/b&gt;.</source>
      <translation>Compara uma camada de estradas com uma referência mais acurada: posição, completude, conectividade e a classe alcançada em cada escala pelo PEC e pelo PEC-PCD. As camadas podem estar em sistemas de coordenadas diferentes; as distâncias são metros no terreno.
O &lt;b&gt;buffer&lt;/b&gt; é a distância até a qual uma estrada conta como encontrada. O usual é metade da largura da estrada.
O REMQ e as classes usam só as estradas que têm homóloga na referência, dentro da &lt;b&gt;distância de busca&lt;/b&gt;. Se muito ficar de fora, embora a referência mostre essas estradas, aumente-a.
Se a completude for baixa porque a referência cobre mais terreno, defina a &lt;b&gt;Área&lt;/b&gt;.</translation>
    </message>
    <message>
      <source>Completeness</source>
      <translation>Completude</translation>
    </message>
    <message>
      <source>Completeness (COM)</source>
      <translation>Completeza (COM)</translation>
    </message>
    <message>
      <source>Completeness: reference found</source>
      <translation>Completude: referência encontrada</translation>
    </message>
    <message>
      <source>Confirmed</source>
      <translation>Confirmada</translation>
    </message>
    <message>
      <source>Conflate onto a reference</source>
      <translation>Conflacionar sobre uma referência</translation>
    </message>
    <message>
      <source>Conflated roads</source>
      <translation>Estradas conflacionadas</translation>
    </message>
    <message>
      <source>Connect gaps</source>
      <translation>Fechar lacunas</translation>
    </message>
    <message>
      <source>Connected components</source>
      <translation>Componentes conexos</translation>
    </message>
    <message>
      <source>Connected roads</source>
      <translation>Estradas conectadas</translation>
    </message>
    <message>
      <source>Control links</source>
      <translation>Vínculos de controle</translation>
    </message>
    <message>
      <source>Control points</source>
      <translation>Pontos de controle</translation>
    </message>
    <message>
      <source>Control points shift “{0}” by {1:.1f} pixels; the worst then misses by {2:.1f}.</source>
      <translation>Os pontos de controle deslocam “{0}” em {1:.1f} pixels; o pior deles fica a {2:.1f}.</translation>
    </message>
    <message>
      <source>Coordinate system of CSV files</source>
      <translation>Sistema de coordenadas dos arquivos CSV</translation>
    </message>
    <message>
      <source>Coordinate system of the tables</source>
      <translation>Sistema de coordenadas das tabelas</translation>
    </message>
    <message>
      <source>Correctness</source>
      <translation>Correção</translation>
    </message>
    <message>
      <source>Correctness (COR)</source>
      <translation>Correção (COR)</translation>
    </message>
    <message>
      <source>Correctness: layer confirmed</source>
      <translation>Correção: camada confirmada</translation>
    </message>
    <message>
      <source>Dangling ends</source>
      <translation>Pontas soltas</translation>
    </message>
    <message>
      <source>Degrees</source>
      <translation>Graus</translation>
    </message>
    <message>
      <source>Degrees, however small</source>
      <translation>Graus, por menores que sejam</translation>
    </message>
    <message>
      <source>Discard it</source>
      <translation>Descartá-la</translation>
    </message>
    <message>
      <source>Displaced</source>
      <translation>Deslocada</translation>
    </message>
    <message>
      <source>Displacement links</source>
      <translation>Vínculos de deslocamento</translation>
    </message>
    <message>
      <source>Distribution of offsets</source>
      <translation>Distribuição das discrepâncias</translation>
    </message>
    <message>
      <source>Doubtful: check</source>
      <translation>Duvidosa: conferir</translation>
    </message>
    <message>
      <source>Drape a network on terrain</source>
      <translation>Assentar uma malha no relevo</translation>
    </message>
    <message>
      <source>Draped roads</source>
      <translation>Estradas com altitudes</translation>
    </message>
    <message>
      <source>Dynamic programming (Dal Poz)</source>
      <translation>Programação dinâmica (Dal Poz)</translation>
    </message>
    <message>
      <source>Enhance roads in imagery</source>
      <translation>Realçar estradas em imagens</translation>
    </message>
    <message>
      <source>Error map</source>
      <translation>Mapa de erros</translation>
    </message>
    <message>
      <source>Errors</source>
      <translation>Erros</translation>
    </message>
    <message>
      <source>Esc</source>
      <translation>Esc</translation>
    </message>
    <message>
      <source>Every height in “{0}” is zero, so heights are not assessed.</source>
      <translation>Todas as altitudes de “{0}” são zero, por isso a altimetria não é avaliada.</translation>
    </message>
    <message>
      <source>Extend road</source>
      <translation>Prolongar estrada</translation>
    </message>
    <message>
      <source>Extract roads from imagery</source>
      <translation>Extrair estradas de imagens</translation>
    </message>
    <message>
      <source>Extracted roads</source>
      <translation>Estradas extraídas</translation>
    </message>
    <message>
      <source>F</source>
      <translation>F</translation>
    </message>
    <message>
      <source>F-score</source>
      <translation>Medida F</translation>
    </message>
    <message>
      <source>F-score within the buffer</source>
      <translation>Medida F dentro do buffer</translation>
    </message>
    <message>
      <source>Features of “{0}” that are passed through with no line of any length: {1}; that repeat another's line, and move with it: {2}; that have several parts: {3}.</source>
      <translation>Feições de “{0}” repassadas sem linha de comprimento algum: {1}; que repetem a linha de outra e se movem com ela: {2}; que têm várias partes: {3}.</translation>
    </message>
    <message>
      <source>Features of “{0}” with no line of any length, and so ignored: {1}.</source>
      <translation>Feições de “{0}” sem linha de comprimento algum, e por isso ignoradas: {1}.</translation>
    </message>
    <message>
      <source>Features of “{0}” with no line of any length: {1}.</source>
      <translation>Feições de “{0}” sem linha de comprimento algum: {1}.</translation>
    </message>
    <message>
      <source>Fewest trips on a road (0 is automatic)</source>
      <translation>Mínimo de viagens numa estrada (0 é automático)</translation>
    </message>
    <message>
      <source>Fewest trips on a road: {0}.</source>
      <translation>Mínimo de viagens numa estrada: {0}.</translation>
    </message>
    <message>
      <source>Field for {0}</source>
      <translation>Campo para {0}</translation>
    </message>
    <message>
      <source>Fill fields</source>
      <translation>Preencher campos</translation>
    </message>
    <message>
      <source>Find roads</source>
      <translation>Encontrar estradas</translation>
    </message>
    <message>
      <source>Finds road axes in an image, and gives each its width, surface, confidence and deflection per kilometre (IGH).
The default method learns what the roads look like from the clearest ones. If it takes rivers or field edges for roads, or misses a kind of road, trace a few kilometres and give them as &lt;b&gt;Known roads&lt;/b&gt;. They must lie on the image's roads to within a pixel or two.
Set the &lt;b&gt;usual road width&lt;/b&gt; if it is far from 7.5 m. Expect to check the result: dashed lines are the least sure.</source>
      <translation>Encontra eixos de estradas numa imagem e dá a cada um a largura, o revestimento, a confiança e a deflexão por quilômetro (IGH).
O método padrão aprende a aparência das estradas com as mais nítidas. Se ele tomar rios ou divisas por estradas, ou perder um tipo de estrada, vetorize alguns quilômetros e informe-os em &lt;b&gt;Estradas conhecidas&lt;/b&gt;. Elas devem estar a até um ou dois pixels das estradas da imagem.
Defina a &lt;b&gt;largura usual da estrada&lt;/b&gt; se ela for muito diferente de 7,5 m. Conte com uma revisão do resultado: as linhas tracejadas são as menos seguras.</translation>
    </message>
    <message>
      <source>Fit to Image</source>
      <translation>Ajustar à Imagem</translation>
    </message>
    <message>
      <source>Fitted. The image does not clearly show {0:,.0f} m of the selection: check it.</source>
      <translation>Ajustado. A imagem não mostra com clareza {0:,.0f} m da seleção: confira.</translation>
    </message>
    <message>
      <source>Fitted. Undo takes it back.</source>
      <translation>Ajustado. Desfazer reverte o ajuste.</translation>
    </message>
    <message>
      <source>Focal length (mm; 0 takes the camera file's)</source>
      <translation>Distância focal (mm; 0 usa a do arquivo da câmara)</translation>
    </message>
    <message>
      <source>Folder of track files</source>
      <translation>Pasta de arquivos de trilhas</translation>
    </message>
    <message>
      <source>Follow the ground to within</source>
      <translation>Acompanhar o relevo a até</translation>
    </message>
    <message>
      <source>Following needs a segment to start from, and the default method.</source>
      <translation>Para seguir, é preciso um segmento de partida e o método padrão.</translation>
    </message>
    <message>
      <source>Forget what was learned</source>
      <translation>Esquecer o que foi aprendido</translation>
    </message>
    <message>
      <source>Frames need a camera file, or the focal length and the sensor's width.</source>
      <translation>Fotos aéreas exigem um arquivo da câmara, ou a distância focal e a largura do sensor.</translation>
    </message>
    <message>
      <source>Frames need a projected coordinate system. Set that of the tables.</source>
      <translation>Fotos aéreas exigem um sistema de coordenadas projetado. Defina o das tabelas.</translation>
    </message>
    <message>
      <source>G − (R + B) with a contextual threshold (Dal Poz)</source>
      <translation>G − (R + B) com limiar contextual (Dal Poz)</translation>
    </message>
    <message>
      <source>GDAL does not know its format</source>
      <translation>o GDAL não conhece o seu formato</translation>
    </message>
    <message>
      <source>GPS logs (*.gpx *.kml *.kmz *.csv *.tsv *.txt);;All files (*)</source>
      <translation>Registros GPS (*.gpx *.kml *.kmz *.csv *.tsv *.txt);;Todos os arquivos (*)</translation>
    </message>
    <message>
      <source>GPS tracks</source>
      <translation>Trilhas GPS</translation>
    </message>
    <message>
      <source>Gaps</source>
      <translation>Lacunas</translation>
    </message>
    <message>
      <source>Gaps per kilometre of reference</source>
      <translation>Lacunas por quilômetro de referência</translation>
    </message>
    <message>
      <source>Gives every vertex a height from a terrain model in any coordinate system, and adds the vertices needed to follow the ground. Roads that meet share one height there.
If the profiles are bumpy, as they are on a model that includes trees, &lt;b&gt;smooth the heights&lt;/b&gt; over a few of its pixels. Short voids are bridged; roads off the model are named in the log.</source>
      <translation>Dá a cada vértice a altitude de um modelo do terreno, em qualquer sistema de coordenadas, e acrescenta os vértices necessários para acompanhar o relevo. Estradas que se encontram têm ali a mesma altitude.
Se os perfis ficarem ondulados, como num modelo que inclui árvores, &lt;b&gt;suavize as altitudes&lt;/b&gt; ao longo de alguns pixels. Vazios curtos são transpostos; as estradas fora do modelo são citadas no registro.</translation>
    </message>
    <message>
      <source>Gon</source>
      <translation>Grados</translation>
    </message>
    <message>
      <source>Good: within {0:g} m</source>
      <translation>Boa: até {0:g} m</translation>
    </message>
    <message>
      <source>Green band (0 is automatic)</source>
      <translation>Banda do verde (0 é automático)</translation>
    </message>
    <message>
      <source>HTML files (*.html)</source>
      <translation>Arquivos HTML (*.html)</translation>
    </message>
    <message>
      <source>Hausdorff distance</source>
      <translation>Distância de Hausdorff</translation>
    </message>
    <message>
      <source>Hausdorff distance (m)</source>
      <translation>Distância de Hausdorff (m)</translation>
    </message>
    <message>
      <source>Hausdorff mean (m)</source>
      <translation>Média de Hausdorff (m)</translation>
    </message>
    <message>
      <source>Hausdorff standard deviation (m)</source>
      <translation>Desvio-padrão de Hausdorff (m)</translation>
    </message>
    <message>
      <source>Height RMSE (m)</source>
      <translation>REMQ altimétrico (m)</translation>
    </message>
    <message>
      <source>Height above the reference</source>
      <translation>Altura acima da referência</translation>
    </message>
    <message>
      <source>Height offset: the sensor's heights less the output's (m)</source>
      <translation>Diferença de altitude: as do sensor menos as da saída (m)</translation>
    </message>
    <message>
      <source>Height, PEC (1984)</source>
      <translation>Altimetria, PEC (1984)</translation>
    </message>
    <message>
      <source>Height, PEC-PCD</source>
      <translation>Altimetria, PEC-PCD</translation>
    </message>
    <message>
      <source>Heights</source>
      <translation>Altitudes</translation>
    </message>
    <message>
      <source>Hold Ctrl</source>
      <translation>Segure Ctrl</translation>
    </message>
    <message>
      <source>Hold the roads at these points, lines or outlines</source>
      <translation>Fixar as estradas nestes pontos, linhas ou contornos</translation>
    </message>
    <message>
      <source>Image</source>
      <translation>Imagem</translation>
    </message>
    <message>
      <source>Images of other dates</source>
      <translation>Imagens de outras datas</translation>
    </message>
    <message>
      <source>Images, one for each date</source>
      <translation>Imagens, uma por data</translation>
    </message>
    <message>
      <source>In height</source>
      <translation>Na altimetria</translation>
    </message>
    <message>
      <source>In plan</source>
      <translation>Na planimetria</translation>
    </message>
    <message>
      <source>In plan, for the roads that have a counterpart. Completeness is within 5 m.</source>
      <translation>Na planimetria, para as estradas que têm homóloga. A completude é a até 5 m.</translation>
    </message>
    <message>
      <source>In the OSGeo4W Shell, run: python -m pip install {0}</source>
      <translation>No OSGeo4W Shell, execute: python -m pip install {0}</translation>
    </message>
    <message>
      <source>In {0}, this row has no number for {1}: {2}</source>
      <translation>Em {0}, esta linha não tem número para {1}: {2}</translation>
    </message>
    <message>
      <source>Index</source>
      <translation>Índice</translation>
    </message>
    <message>
      <source>Infer roads from GPS tracks</source>
      <translation>Inferir estradas de trilhas GPS</translation>
    </message>
    <message>
      <source>Inferred roads</source>
      <translation>Estradas inferidas</translation>
    </message>
    <message>
      <source>Joins loose ends that face each other, and carries the others on to the road ahead, which is split at the new junction. The given lines do not move; the links are new features with empty values.
With an &lt;b&gt;image&lt;/b&gt;, each link follows the road there, and one that the image contradicts for more than half the longest gap is left out. Without one, links are smooth curves, and real dead ends may be joined too: keep the &lt;b&gt;longest gap&lt;/b&gt; short.</source>
      <translation>Une as pontas soltas que se defrontam e prolonga as demais até a estrada à frente, que é dividida no novo entroncamento. As linhas dadas não se movem; as ligações são feições novas, com valores vazios.
Com uma &lt;b&gt;imagem&lt;/b&gt;, cada ligação segue a estrada nela, e fica de fora a que a imagem contradiz por mais de metade da maior lacuna. Sem imagem, as ligações são curvas suaves, e ruas sem saída de verdade também podem ser unidas: mantenha curta a &lt;b&gt;maior lacuna&lt;/b&gt;.</translation>
    </message>
    <message>
      <source>Junctions</source>
      <translation>Entroncamentos</translation>
    </message>
    <message>
      <source>Junctions matched</source>
      <translation>Entroncamentos correspondidos</translation>
    </message>
    <message>
      <source>Junctions matched within {0:g} m</source>
      <translation>Entroncamentos correspondidos a até {0:g} m</translation>
    </message>
    <message>
      <source>Known roads, to learn from</source>
      <translation>Estradas conhecidas, para aprender</translation>
    </message>
    <message>
      <source>Largest</source>
      <translation>Máxima</translation>
    </message>
    <message>
      <source>Largest move</source>
      <translation>Maior deslocamento</translation>
    </message>
    <message>
      <source>Largest scale in PEC-PCD class A</source>
      <translation>Maior escala na classe A do PEC-PCD</translation>
    </message>
    <message>
      <source>Layer</source>
      <translation>Camada</translation>
    </message>
    <message>
      <source>Learn from my clicks</source>
      <translation>Aprender dos cliques</translation>
    </message>
    <message>
      <source>Learned appearance</source>
      <translation>Aparência aprendida</translation>
    </message>
    <message>
      <source>Left follows every bend; right draws straighter lines.</source>
      <translation>À esquerda segue cada curva; à direita traça linhas mais retas.</translation>
    </message>
    <message>
      <source>Length</source>
      <translation>Extensão</translation>
    </message>
    <message>
      <source>Length in the largest</source>
      <translation>Extensão no maior</translation>
    </message>
    <message>
      <source>Line detector (Steger)</source>
      <translation>Detector de linhas (Steger)</translation>
    </message>
    <message>
      <source>Line snake (Oliveira)</source>
      <translation>Snake de linha (Oliveira)</translation>
    </message>
    <message>
      <source>Lines meet where one ends on another or where they share a vertex; a mere crossing is a bridge. APLS is 100% when every route is as long in one layer as in the other.</source>
      <translation>As linhas se encontram onde uma termina sobre outra ou onde têm um vértice comum; um simples cruzamento é uma ponte. O APLS é 100% quando toda rota tem a mesma extensão nas duas camadas.</translation>
    </message>
    <message>
      <source>Lines that are off the image, and so are passed through: {0:,}.</source>
      <translation>Linhas fora da imagem, e por isso repassadas: {0:,}.</translation>
    </message>
    <message>
      <source>Lines that are partly off the images, and so partly guessed: {0:,}.</source>
      <translation>Linhas em parte fora das imagens, e por isso em parte estimadas: {0:,}.</translation>
    </message>
    <message>
      <source>Lines that the images hardly show: {0:,}. If the roads are plain to see, check the orientation, the unit of its angles and the height offset.</source>
      <translation>Linhas que as imagens mal mostram: {0:,}. Se as estradas são bem visíveis, confira a orientação, a unidade dos seus ângulos e a diferença de altitude.</translation>
    </message>
    <message>
      <source>Links added: {0:,}, {1:,.0f} m in all.</source>
      <translation>Ligações acrescentadas: {0:,}, com {1:,.0f} m ao todo.</translation>
    </message>
    <message>
      <source>Longest gap</source>
      <translation>Maior lacuna</translation>
    </message>
    <message>
      <source>Longest gap to close (0 is automatic)</source>
      <translation>Maior lacuna a fechar (0 é automático)</translation>
    </message>
    <message>
      <source>Longest void to bridge</source>
      <translation>Maior vazio a transpor</translation>
    </message>
    <message>
      <source>Makes one image in which roads stand out, to trace on or to extract from. Give one image for each date, the best placed first: the others are registered to it.
Each date's index is thresholded and the votes are averaged, so that what shows on one date only, such as a farm track, fades. Diffusion then closes short gaps along lines.
With a single date, the result is often clearer with &lt;b&gt;Threshold each date&lt;/b&gt; off. If it is all noise, the bands were probably misread: choose the &lt;b&gt;sensor&lt;/b&gt;, or give the band numbers.</source>
      <translation>Gera uma imagem em que as estradas se destacam, para vetorizar ou extrair. Informe uma imagem por data, a mais bem posicionada primeiro: as outras são registradas a ela.
O índice de cada data é limiarizado e tira-se a média dos votos, de modo que o que aparece numa só data, como um carreador, se apaga. A difusão depois fecha lacunas curtas ao longo das linhas.
Com uma única data, o resultado costuma ser mais claro sem &lt;b&gt;Limiarizar cada data&lt;/b&gt;. Se só houver ruído, as bandas provavelmente foram mal lidas: escolha o &lt;b&gt;sensor&lt;/b&gt; ou informe os números das bandas.</translation>
    </message>
    <message>
      <source>Martins (2017, eq. 74–76). A line drawn twice is matched only once.</source>
      <translation>Martins (2017, eq. 74–76). Uma linha desenhada duas vezes conta só uma.</translation>
    </message>
    <message>
      <source>Martins: buffer</source>
      <translation>Martins: buffer</translation>
    </message>
    <message>
      <source>Martins: smallest hole or fragment (m²)</source>
      <translation>Martins: menor buraco ou fragmento (m²)</translation>
    </message>
    <message>
      <source>Mean</source>
      <translation>Média</translation>
    </message>
    <message>
      <source>Mean length of a gap</source>
      <translation>Extensão média de uma lacuna</translation>
    </message>
    <message>
      <source>Mean move</source>
      <translation>Deslocamento médio</translation>
    </message>
    <message>
      <source>Mean offset (m)</source>
      <translation>Discrepância média (m)</translation>
    </message>
    <message>
      <source>Measure</source>
      <translation>Medida</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>Método</translation>
    </message>
    <message>
      <source>Most deflection of a dead end (°/km)</source>
      <translation>Maior deflexão de um ramo sem saída (°/km)</translation>
    </message>
    <message>
      <source>Most error of the starting height (0 is automatic)</source>
      <translation>Maior erro da altitude de partida (0 é automático)</translation>
    </message>
    <message>
      <source>Moved</source>
      <translation>Deslocada</translation>
    </message>
    <message>
      <source>Moves an old road layer onto a more accurate reference, and adds the roads that it lacks. Every feature keeps its values, direction and junctions. Roads that the reference does not show move with their neighbours.
Set the &lt;b&gt;search distance&lt;/b&gt; to the most that a road may be out of place.
Review the result with &lt;b&gt;Changes&lt;/b&gt;, beginning with the doubtful stretches. Where a road went to the wrong place, correct its arrow in &lt;b&gt;Displacement links&lt;/b&gt;, or draw a line from the old place to the right one, and run again with that layer as &lt;b&gt;Control links&lt;/b&gt;.</source>
      <translation>Move uma camada antiga de estradas para uma referência mais acurada e acrescenta as estradas que lhe faltam. Cada feição mantém seus valores, seu sentido e seus entroncamentos. As estradas que a referência não mostra acompanham as vizinhas.
Defina a &lt;b&gt;distância de busca&lt;/b&gt; como o máximo que uma estrada pode estar fora do lugar.
Revise o resultado em &lt;b&gt;Alterações&lt;/b&gt;, começando pelos trechos duvidosos. Onde uma estrada foi para o lugar errado, corrija a seta em &lt;b&gt;Vínculos de deslocamento&lt;/b&gt;, ou desenhe uma linha do lugar antigo ao certo, e execute de novo com essa camada em &lt;b&gt;Vínculos de controle&lt;/b&gt;.</translation>
    </message>
    <message>
      <source>Moves roads, junctions and ends onto the middle of the roads in an image, by network snakes. It learns what paved and dirt roads look like from the layer itself. Every feature keeps its values and junctions, and no new crossing arises. A road that the image does not show follows its neighbours, and is flagged in &lt;b&gt;Changes&lt;/b&gt;.
If roads stay beside their true place, raise the &lt;b&gt;search distance&lt;/b&gt;; if they jump to a hedge or a parallel road, lower it. To keep the ends on a map sheet's edge, hold them with the sheet's outline.</source>
      <translation>Leva estradas, entroncamentos e pontas ao meio das estradas de uma imagem, com snakes de rede. A aparência das estradas pavimentadas e de terra é aprendida da própria camada. Cada feição mantém seus valores e entroncamentos, e nenhum cruzamento novo surge. A estrada que a imagem não mostra acompanha as vizinhas e é assinalada em &lt;b&gt;Alterações&lt;/b&gt;.
Se as estradas ficarem ao lado do lugar certo, aumente a &lt;b&gt;distância de busca&lt;/b&gt;; se saltarem para uma cerca viva ou uma via paralela, reduza-a. Para manter as pontas na borda de uma folha, fixe-as com o contorno da folha.</translation>
    </message>
    <message>
      <source>My roads</source>
      <translation>Minhas estradas</translation>
    </message>
    <message>
      <source>No counterpart</source>
      <translation>Sem homóloga</translation>
    </message>
    <message>
      <source>No fix has a position: all are empty, or at 0, 0.</source>
      <translation>Nenhum ponto tem posição: todos estão vazios ou em 0, 0.</translation>
    </message>
    <message>
      <source>No image</source>
      <translation>Sem imagem</translation>
    </message>
    <message>
      <source>No image sees the lines.</source>
      <translation>Nenhuma imagem vê as linhas.</translation>
    </message>
    <message>
      <source>No region of the image is shaped like a road. DNIT's method needs roads five or more pixels wide, with clear edges: set the road width, or use another.</source>
      <translation>Nenhuma região da imagem tem forma de estrada. O método do DNIT exige estradas de cinco pixels de largura ou mais, com bordas nítidas: defina a largura da estrada ou use outro método.</translation>
    </message>
    <message>
      <source>No road can be followed from here.</source>
      <translation>Daqui não há estrada a seguir.</translation>
    </message>
    <message>
      <source>No road was found in {0:,} trips: too few of them run together. Add tracks, or use the automatic method with Fewest trips set to 1.</source>
      <translation>Nenhuma estrada foi encontrada em {0:,} viagens: poucas delas correm juntas. Acrescente trilhas ou use o método automático com o Mínimo de viagens em 1.</translation>
    </message>
    <message>
      <source>No road was found in “{0}”. Give some known roads, or set the road width.</source>
      <translation>Nenhuma estrada foi encontrada em “{0}”. Informe algumas estradas conhecidas ou defina a largura da estrada.</translation>
    </message>
    <message>
      <source>No two of the images see the same part of the lines, so heights cannot be measured. Give overlapping images, or one image and a terrain model.</source>
      <translation>Não há duas imagens que vejam a mesma parte das linhas, por isso não se podem medir altitudes. Informe imagens que se sobreponham, ou uma imagem e um modelo do terreno.</translation>
    </message>
    <message>
      <source>Not shown</source>
      <translation>Não mostrada</translation>
    </message>
    <message>
      <source>Offset (m)</source>
      <translation>Discrepância (m)</translation>
    </message>
    <message>
      <source>Offset in plan</source>
      <translation>Discrepância planimétrica</translation>
    </message>
    <message>
      <source>Offsets are measured at least every {0:.2g} m, weighted by length, where the nearest reference road runs alongside and has no much nearer partner. The Hausdorff figures (Rotunno and Mota 2018, eq. 5–7) take in all of both layers, so a road that either lacks makes them large.</source>
      <translation>As discrepâncias são medidas pelo menos a cada {0:.2g} m, ponderadas pela extensão, onde a estrada de referência mais próxima corre ao lado e não tem outra muito mais perto. Os valores de Hausdorff (Rotunno e Mota 2018, eq. 5–7) abrangem as duas camadas inteiras, e crescem se uma estrada faltar em qualquer delas.</translation>
    </message>
    <message>
      <source>Old roads</source>
      <translation>Estradas antigas</translation>
    </message>
    <message>
      <source>On Debian or Ubuntu, run: sudo apt-get install {0}</source>
      <translation>No Debian ou no Ubuntu, execute: sudo apt-get install {0}</translation>
    </message>
    <message>
      <source>One image cannot give heights. Add a terrain model, or a second image.</source>
      <translation>Uma só imagem não dá altitudes. Acrescente um modelo do terreno ou uma segunda imagem.</translation>
    </message>
    <message>
      <source>Only one image sees the lines, and there is no terrain model.</source>
      <translation>Só uma imagem vê as linhas, e não há modelo do terreno.</translation>
    </message>
    <message>
      <source>Only the default method learns from known roads.</source>
      <translation>Só o método padrão aprende com estradas conhecidas.</translation>
    </message>
    <message>
      <source>Only {0:.0%} of “{1}” matched, so most of it only followed those roads. Check the result, and whether the search distance is large enough.</source>
      <translation>Só {0:.0%} de “{1}” teve correspondência, e a maior parte apenas acompanhou essas estradas. Confira o resultado e se a distância de busca é suficiente.</translation>
    </message>
    <message>
      <source>Open the Sample Project</source>
      <translation>Abrir o Projeto de Exemplo</translation>
    </message>
    <message>
      <source>Open the Update Chain as a Model…</source>
      <translation>Abrir a Cadeia de Atualização como Modelo…</translation>
    </message>
    <message>
      <source>Optimal: within {0:g} m</source>
      <translation>Ótima: até {0:g} m</translation>
    </message>
    <message>
      <source>Or update the old roads…</source>
      <translation>Ou atualize as estradas antigas…</translation>
    </message>
    <message>
      <source>Orientation table, for frames</source>
      <translation>Tabela de orientação, para fotos aéreas</translation>
    </message>
    <message>
      <source>Orthophoto</source>
      <translation>Ortofoto</translation>
    </message>
    <message>
      <source>PEC-PCD class</source>
      <translation>Classe do PEC-PCD</translation>
    </message>
    <message>
      <source>Paired edges (Dal Poz)</source>
      <translation>Pares de bordas (Dal Poz)</translation>
    </message>
    <message>
      <source>Paved</source>
      <translation>Pavimentada</translation>
    </message>
    <message>
      <source>Places held by “{0}”: {1:,}.</source>
      <translation>Lugares fixados por “{0}”: {1:,}.</translation>
    </message>
    <message>
      <source>Plan, PEC (1984)</source>
      <translation>Planimetria, PEC (1984)</translation>
    </message>
    <message>
      <source>Plan, PEC-PCD</source>
      <translation>Planimetria, PEC-PCD</translation>
    </message>
    <message>
      <source>Poor: off the road</source>
      <translation>Péssima: fora da estrada</translation>
    </message>
    <message>
      <source>Position</source>
      <translation>Posição</translation>
    </message>
    <message>
      <source>Precision</source>
      <translation>Precisão</translation>
    </message>
    <message>
      <source>Precision and recall by distance</source>
      <translation>Precisão e revocação por distância</translation>
    </message>
    <message>
      <source>Principal point, below the centre (mm)</source>
      <translation>Ponto principal, abaixo do centro (mm)</translation>
    </message>
    <message>
      <source>Principal point, right of the centre (mm)</source>
      <translation>Ponto principal, à direita do centro (mm)</translation>
    </message>
    <message>
      <source>Quality</source>
      <translation>Qualidade</translation>
    </message>
    <message>
      <source>Quality (QUAL)</source>
      <translation>Qualidade (QUAL)</translation>
    </message>
    <message>
      <source>RMS offset inside the buffer</source>
      <translation>Discrepância quadrática média dentro do buffer</translation>
    </message>
    <message>
      <source>RMSE</source>
      <translation>REMQ</translation>
    </message>
    <message>
      <source>RMSE (m)</source>
      <translation>REMQ (m)</translation>
    </message>
    <message>
      <source>RMSE {0}</source>
      <translation>REMQ {0}</translation>
    </message>
    <message>
      <source>Radial distortion {0}</source>
      <translation>Distorção radial {0}</translation>
    </message>
    <message>
      <source>Radians</source>
      <translation>Radianos</translation>
    </message>
    <message>
      <source>Raw images</source>
      <translation>Imagens brutas</translation>
    </message>
    <message>
      <source>Recall</source>
      <translation>Revocação</translation>
    </message>
    <message>
      <source>Recognise from the image</source>
      <translation>Reconhecer pela imagem</translation>
    </message>
    <message>
      <source>Red band (0 is automatic)</source>
      <translation>Banda do vermelho (0 é automático)</translation>
    </message>
    <message>
      <source>Red edge band (0 is automatic)</source>
      <translation>Banda da borda do vermelho (0 é automático)</translation>
    </message>
    <message>
      <source>Red edge minus green (Martins)</source>
      <translation>Borda do vermelho menos verde (Martins)</translation>
    </message>
    <message>
      <source>Red edge minus green if possible, else brightness</source>
      <translation>Borda do vermelho menos verde, se possível; senão, brilho</translation>
    </message>
    <message>
      <source>Redundancy</source>
      <translation>Redundância</translation>
    </message>
    <message>
      <source>Reference</source>
      <translation>Referência</translation>
    </message>
    <message>
      <source>Reference outside the buffer</source>
      <translation>Referência fora do buffer</translation>
    </message>
    <message>
      <source>Reference roads</source>
      <translation>Estradas de referência</translation>
    </message>
    <message>
      <source>Refine a network on imagery</source>
      <translation>Refinar uma malha sobre imagens</translation>
    </message>
    <message>
      <source>Refined roads</source>
      <translation>Estradas refinadas</translation>
    </message>
    <message>
      <source>Register the dates to the first</source>
      <translation>Registrar as datas à primeira</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>Relatório</translation>
    </message>
    <message>
      <source>Reshape road</source>
      <translation>Remodelar estrada</translation>
    </message>
    <message>
      <source>Right click, Enter</source>
      <translation>Botão direito, Enter</translation>
    </message>
    <message>
      <source>Road accuracy report</source>
      <translation>Relatório de acurácia das estradas</translation>
    </message>
    <message>
      <source>Road axes</source>
      <translation>Eixos das estradas</translation>
    </message>
    <message>
      <source>Road edges</source>
      <translation>Bordas das estradas</translation>
    </message>
    <message>
      <source>Road fragments</source>
      <translation>Fragmentos de estrada</translation>
    </message>
    <message>
      <source>Road image</source>
      <translation>Imagem de estradas</translation>
    </message>
    <message>
      <source>Road width</source>
      <translation>Largura</translation>
    </message>
    <message>
      <source>Road width (0 is automatic)</source>
      <translation>Largura da estrada (0 é automático)</translation>
    </message>
    <message>
      <source>Road width, for the width classes</source>
      <translation>Largura da estrada, para as classes de largura</translation>
    </message>
    <message>
      <source>Roads</source>
      <translation>Estradas</translation>
    </message>
    <message>
      <source>Roads after adjustment to the image</source>
      <translation>Estradas após o ajuste à imagem</translation>
    </message>
    <message>
      <source>Roads after the snakes</source>
      <translation>Estradas após as snakes</translation>
    </message>
    <message>
      <source>Roads after the tracks</source>
      <translation>Estradas após as trilhas</translation>
    </message>
    <message>
      <source>Roads to assess</source>
      <translation>Estradas a avaliar</translation>
    </message>
    <message>
      <source>Roads to move</source>
      <translation>Estradas a mover</translation>
    </message>
    <message>
      <source>Roads to refine</source>
      <translation>Estradas a refinar</translation>
    </message>
    <message>
      <source>Roads to update</source>
      <translation>Estradas a atualizar</translation>
    </message>
    <message>
      <source>Roads to verify</source>
      <translation>Estradas a verificar</translation>
    </message>
    <message>
      <source>Roadwright needs {0}. Install it, and restart QGIS.</source>
      <translation>O Roadwright precisa de {0}. Instale e reinicie o QGIS.</translation>
    </message>
    <message>
      <source>Rough height of the ground (m)</source>
      <translation>Altitude aproximada do terreno (m)</translation>
    </message>
    <message>
      <source>Rough lines</source>
      <translation>Linhas esboçadas</translation>
    </message>
    <message>
      <source>Route length similarity (APLS)</source>
      <translation>Semelhança das extensões das rotas (APLS)</translation>
    </message>
    <message>
      <source>Says for each stretch of a road layer whether an image confirms it, shows it displaced by more than the &lt;b&gt;tolerance&lt;/b&gt;, or does not show it. Nothing is moved.
The roads' looks are learned from the layer, so most of it must be real and within the &lt;b&gt;search distance&lt;/b&gt;. A road under trees or cloud is not shown, though it may exist.</source>
      <translation>Diz, para cada trecho de uma camada de estradas, se a imagem o confirma, o mostra deslocado além da &lt;b&gt;tolerância&lt;/b&gt; ou não o mostra. Nada é movido.
A aparência das estradas é aprendida da camada, por isso a maior parte dela deve existir e estar dentro da &lt;b&gt;distância de busca&lt;/b&gt;. Uma estrada sob árvores ou nuvens não é mostrada, embora possa existir.</translation>
    </message>
    <message>
      <source>Scale</source>
      <translation>Escala</translation>
    </message>
    <message>
      <source>Search distance</source>
      <translation>Distância de busca</translation>
    </message>
    <message>
      <source>Select from 1 to {0:,} roads to fit. For more, use Refine a network on imagery.</source>
      <translation>Selecione de 1 a {0:,} estradas para ajustar. Para mais, use Refinar uma malha sobre imagens.</translation>
    </message>
    <message>
      <source>Sensor</source>
      <translation>Sensor</translation>
    </message>
    <message>
      <source>Sensor height (mm; 0 is for square pixels)</source>
      <translation>Altura do sensor (mm; 0 para pixels quadrados)</translation>
    </message>
    <message>
      <source>Sensor width (mm)</source>
      <translation>Largura do sensor (mm)</translation>
    </message>
    <message>
      <source>Set it if the line follows one lane or a verge.</source>
      <translation>Defina-a se a linha seguir uma só faixa ou o acostamento.</translation>
    </message>
    <message>
      <source>Share of length</source>
      <translation>Parcela da extensão</translation>
    </message>
    <message>
      <source>Share with no counterpart</source>
      <translation>Parcela sem homóloga</translation>
    </message>
    <message>
      <source>Shift+click</source>
      <translation>Shift+clique</translation>
    </message>
    <message>
      <source>Shortest isolated road (0 is automatic)</source>
      <translation>Menor estrada isolada (0 é automático)</translation>
    </message>
    <message>
      <source>Smooth the heights over (0 is not at all)</source>
      <translation>Suavizar as altitudes ao longo de (0 não suaviza)</translation>
    </message>
    <message>
      <source>Smoothness</source>
      <translation>Suavidade</translation>
    </message>
    <message>
      <source>Smoothness must be from {0:g} to {1:g}, not {2}.</source>
      <translation>A suavidade deve ir de {0:g} a {1:g}, e não {2}.</translation>
    </message>
    <message>
      <source>Snakes</source>
      <translation>Snakes</translation>
    </message>
    <message>
      <source>Some tiles near this road did not load, so the line cannot follow the image there. They are tried again at the next click.</source>
      <translation>Alguns blocos de imagem perto desta estrada não carregaram, e ali a linha não pode seguir a imagem. Haverá nova tentativa no próximo clique.</translation>
    </message>
    <message>
      <source>Start afresh, if the line keeps choosing the wrong thing.</source>
      <translation>Recomeça do zero, se a linha insiste em escolher a coisa errada.</translation>
    </message>
    <message>
      <source>Std. deviation</source>
      <translation>Desvio-padrão</translation>
    </message>
    <message>
      <source>Steepest gradient (%)</source>
      <translation>Rampa máxima (%)</translation>
    </message>
    <message>
      <source>Steps of diffusion</source>
      <translation>Passos de difusão</translation>
    </message>
    <message>
      <source>Stopped at a junction.</source>
      <translation>Parou num entroncamento.</translation>
    </message>
    <message>
      <source>Stopped at an existing road.</source>
      <translation>Parou numa estrada existente.</translation>
    </message>
    <message>
      <source>Stopped at the edge of the view.</source>
      <translation>Parou na borda da vista.</translation>
    </message>
    <message>
      <source>Stopped at the end of its reach.</source>
      <translation>Parou no fim do seu alcance.</translation>
    </message>
    <message>
      <source>Stopped where the road is no longer clear.</source>
      <translation>Parou onde a estrada deixa de ser nítida.</translation>
    </message>
    <message>
      <source>Straight until the search is done…</source>
      <translation>Reta até a busca terminar…</translation>
    </message>
    <message>
      <source>Straight: Ctrl is held.</source>
      <translation>Reta: Ctrl está pressionado.</translation>
    </message>
    <message>
      <source>Straight: an end is off the image, or on no-data.</source>
      <translation>Reta: uma ponta está fora da imagem ou sobre pixels sem dados.</translation>
    </message>
    <message>
      <source>Straight: no image. Show a raster layer, or choose one.</source>
      <translation>Reta: não há imagem. Mostre uma camada raster ou escolha uma.</translation>
    </message>
    <message>
      <source>Straight: the image could not be read.</source>
      <translation>Reta: não foi possível ler a imagem.</translation>
    </message>
    <message>
      <source>Straight: too far from the last click. Click nearer.</source>
      <translation>Reta: longe demais do último clique. Clique mais perto.</translation>
    </message>
    <message>
      <source>Surface</source>
      <translation>Revestimento</translation>
    </message>
    <message>
      <source>Survey, to check against</source>
      <translation>Levantamento, para conferência</translation>
    </message>
    <message>
      <source>Terrain</source>
      <translation>Relevo</translation>
    </message>
    <message>
      <source>Terrain model</source>
      <translation>Modelo do terreno</translation>
    </message>
    <message>
      <source>That point is outside the line layer's coordinate system.</source>
      <translation>Esse ponto está fora do sistema de coordenadas da camada de linhas.</translation>
    </message>
    <message>
      <source>The RPC of “{0}” is incomplete.</source>
      <translation>O RPC de “{0}” está incompleto.</translation>
    </message>
    <message>
      <source>The angles in {0} are so small that they look like radians. Set their unit.</source>
      <translation>Os ângulos em {0} são tão pequenos que parecem radianos. Defina a unidade deles.</translation>
    </message>
    <message>
      <source>The angles in {0} are too large for the chosen unit. Set the unit of the angles.</source>
      <translation>Os ângulos em {0} são grandes demais para a unidade escolhida. Defina a unidade dos ângulos.</translation>
    </message>
    <message>
      <source>The area is so large that distances at its edge are off by {0:.1%}.</source>
      <translation>A área é tão grande que as distâncias na sua borda erram em {0:.1%}.</translation>
    </message>
    <message>
      <source>The bands of “{0}” have no names, so they are taken in the order of {1}.</source>
      <translation>As bandas de “{0}” não têm nome, por isso são tomadas na ordem de {1}.</translation>
    </message>
    <message>
      <source>The base between the images is too short for heights: its ratio to the height is {0:.3f}, and {1:g} is needed. Give images from farther apart, or one image and a terrain model.</source>
      <translation>A base entre as imagens é curta demais para altitudes: sua razão para a altura é {0:.3f}, e é preciso {1:g}. Informe imagens mais afastadas, ou uma imagem e um modelo do terreno.</translation>
    </message>
    <message>
      <source>The camera of “{0}” is read from {1}.</source>
      <translation>A câmara de “{0}” é lida de {1}.</translation>
    </message>
    <message>
      <source>The class speaks for only {0} of the layer. The rest is either missing from the reference or more than {1:g} m out of place.</source>
      <translation>A classe vale só para {0} da camada. O resto falta na referência ou está a mais de {1:g} m do lugar.</translation>
    </message>
    <message>
      <source>The coordinates of “{0}” do not fit its coordinate system, {1}. Set the right one in the layer's properties.</source>
      <translation>As coordenadas de “{0}” não cabem no seu sistema de coordenadas, {1}. Defina o correto nas propriedades da camada.</translation>
    </message>
    <message>
      <source>The field “{0}” cannot hold {1}. Use a text field of {2} letters or more.</source>
      <translation>O campo “{0}” não comporta {1}. Use um campo de texto de {2} letras ou mais.</translation>
    </message>
    <message>
      <source>The fit failed. The log panel has the details.</source>
      <translation>O ajuste falhou. Os detalhes estão no painel de mensagens.</translation>
    </message>
    <message>
      <source>The image barely supports the dotted part. Check it, or click sooner.</source>
      <translation>A imagem mal sustenta a parte pontilhada. Confira-a ou clique antes.</translation>
    </message>
    <message>
      <source>The image holds nothing but no-data here. Check its no-data value.</source>
      <translation>Aqui a imagem só tem pixels sem dados. Confira o seu valor de “sem dados”.</translation>
    </message>
    <message>
      <source>The image {0} cannot be read: {1}. Check that the file is there and whole.</source>
      <translation>Não é possível ler a imagem {0}: {1}. Confira se o arquivo existe e está íntegro.</translation>
    </message>
    <message>
      <source>The image {0} has no band {1}. Choose from 1 to {2}.</source>
      <translation>A imagem {0} não tem a banda {1}. Escolha de 1 a {2}.</translation>
    </message>
    <message>
      <source>The layer has no coordinate system. Set one in its properties.</source>
      <translation>A camada não tem sistema de coordenadas. Defina um nas suas propriedades.</translation>
    </message>
    <message>
      <source>The layer “{0}” gave no image here. Check its connection, then click again.</source>
      <translation>A camada “{0}” não forneceu imagem aqui. Confira a conexão e clique de novo.</translation>
    </message>
    <message>
      <source>The layers have no road in common; the nearest are {0:.0f} m apart.</source>
      <translation>As camadas não têm estrada em comum; as mais próximas distam {0:.0f} m.</translation>
    </message>
    <message>
      <source>The line is kept; Esc discards it.</source>
      <translation>A linha foi mantida; Esc a descarta.</translation>
    </message>
    <message>
      <source>The links in “{0}” are far from the roads. Check that layer's coordinate system.</source>
      <translation>Os vínculos de “{0}” estão longe das estradas. Confira o sistema de coordenadas dessa camada.</translation>
    </message>
    <message>
      <source>The road image is a GeoTIFF. Give it a name that ends in .tif.</source>
      <translation>A imagem de estradas é um GeoTIFF. Dê-lhe um nome terminado em .tif.</translation>
    </message>
    <message>
      <source>The road that was being mended has changed, or is in another layer.</source>
      <translation>A estrada que estava sendo corrigida mudou, ou está em outra camada.</translation>
    </message>
    <message>
      <source>The road was not added, and is kept. Enter tries again; Esc discards it.</source>
      <translation>A estrada não foi adicionada e foi mantida. Enter tenta de novo; Esc a descarta.</translation>
    </message>
    <message>
      <source>The road width must be above 0 and at most {0:g} m, not {1}.</source>
      <translation>A largura da estrada deve ser maior que 0 e de no máximo {0:g} m, e não {1}.</translation>
    </message>
    <message>
      <source>The road's width in metres.</source>
      <translation>A largura da estrada, em metros.</translation>
    </message>
    <message>
      <source>The roads as they were given</source>
      <translation>As estradas como foram informadas</translation>
    </message>
    <message>
      <source>The roads by what became of them</source>
      <translation>As estradas conforme o que lhes ocorreu</translation>
    </message>
    <message>
      <source>The roads changed while they were being fitted, so they were left.</source>
      <translation>As estradas mudaram durante o ajuste, por isso ficaram como estão.</translation>
    </message>
    <message>
      <source>The roads have no field “{0}”.</source>
      <translation>As estradas não têm o campo “{0}”.</translation>
    </message>
    <message>
      <source>The roads have none of the fields {0}. Choose the fields to update.</source>
      <translation>As estradas não têm nenhum dos campos {0}. Escolha os campos a atualizar.</translation>
    </message>
    <message>
      <source>The sample could not be written to {0}: {1}</source>
      <translation>Não foi possível gravar o exemplo em {0}: {1}</translation>
    </message>
    <message>
      <source>The search failed. The log panel has the details.</source>
      <translation>A busca falhou. Os detalhes estão no painel de mensagens.</translation>
    </message>
    <message>
      <source>The selected features have no lines.</source>
      <translation>As feições selecionadas não têm linhas.</translation>
    </message>
    <message>
      <source>The share drawn straight, from 0 to 1.</source>
      <translation>A parcela desenhada em reta, de 0 a 1.</translation>
    </message>
    <message>
      <source>The tracks follow no road of “{0}” within {1:g} m. Check each layer's coordinate system, or raise the search distance.</source>
      <translation>As trilhas não seguem nenhuma estrada de “{0}” a até {1:g} m. Confira o sistema de coordenadas de cada camada ou aumente a distância de busca.</translation>
    </message>
    <message>
      <source>The unfinished road is kept. To go on with it, edit a line layer and choose Trace Road.</source>
      <translation>A estrada inacabada foi mantida. Para continuá-la, edite uma camada de linhas e escolha Vetorizar Estrada.</translation>
    </message>
    <message>
      <source>The view is outside the area of “{0}”. Pan to the layer first.</source>
      <translation>A vista está fora da área de “{0}”. Desloque o mapa até a camada.</translation>
    </message>
    <message>
      <source>There are more than {0:,} fixes, which is the limit for one run of this method. Split the tracks by area or by period.</source>
      <translation>Há mais de {0:,} posições, que é o limite de uma execução deste método. Divida as trilhas por área ou por período.</translation>
    </message>
    <message>
      <source>There are no tracks. Give a layer, a file or a folder.</source>
      <translation>Não há trilhas. Informe uma camada, um arquivo ou uma pasta.</translation>
    </message>
    <message>
      <source>There is no file or folder {0}.</source>
      <translation>Não existe o arquivo ou a pasta {0}.</translation>
    </message>
    <message>
      <source>There is no image. Show a raster layer, or choose one.</source>
      <translation>Não há imagem. Mostre uma camada raster ou escolha uma.</translation>
    </message>
    <message>
      <source>There is no transformation from {0} to {1}. Check the coordinate system of each layer.</source>
      <translation>Não há transformação de {0} para {1}. Confira o sistema de coordenadas de cada camada.</translation>
    </message>
    <message>
      <source>There is nothing to update from. Give tracks, an image or a terrain model.</source>
      <translation>Não há com que atualizar. Informe trilhas, uma imagem ou um modelo do terreno.</translation>
    </message>
    <message>
      <source>Threshold each date</source>
      <translation>Limiarizar cada data</translation>
    </message>
    <message>
      <source>Time field</source>
      <translation>Campo da hora</translation>
    </message>
    <message>
      <source>To finish the new shape, Shift+click on the same road.</source>
      <translation>Para concluir a nova forma, use Shift+clique na mesma estrada.</translation>
    </message>
    <message>
      <source>Tolerance (0 is half a road and a pixel)</source>
      <translation>Tolerância (0 é meia estrada mais um pixel)</translation>
    </message>
    <message>
      <source>Top visible raster</source>
      <translation>Raster visível no topo</translation>
    </message>
    <message>
      <source>Top visible: {0}</source>
      <translation>No topo: {0}</translation>
    </message>
    <message>
      <source>Topology</source>
      <translation>Topologia</translation>
    </message>
    <message>
      <source>Trace</source>
      <translation>Vetorizar</translation>
    </message>
    <message>
      <source>Trace Road</source>
      <translation>Vetorizar Estrada</translation>
    </message>
    <message>
      <source>Trace road</source>
      <translation>Vetorizar estrada</translation>
    </message>
    <message>
      <source>Trace roads from rough lines</source>
      <translation>Vetorizar estradas a partir de esboços</translation>
    </message>
    <message>
      <source>Trace roads in 3D from raw images</source>
      <translation>Vetorizar estradas em 3D de imagens brutas</translation>
    </message>
    <message>
      <source>Trace the new shape, and Shift+click where it rejoins the road.</source>
      <translation>Trace a nova forma e use Shift+clique onde ela volta à estrada.</translation>
    </message>
    <message>
      <source>Track file</source>
      <translation>Arquivo de trilhas</translation>
    </message>
    <message>
      <source>Tracks</source>
      <translation>Trilhas</translation>
    </message>
    <message>
      <source>Tracks or fixes</source>
      <translation>Trilhas ou posições</translation>
    </message>
    <message>
      <source>Traffic density (automatic)</source>
      <translation>Densidade de tráfego (automático)</translation>
    </message>
    <message>
      <source>Turns rough lines into 3D road axes, straight from aerial frames or satellite images with RPCs: no orthophoto is needed.
With &lt;b&gt;one image&lt;/b&gt;, give a terrain model, and the road is held on it. With &lt;b&gt;two or more&lt;/b&gt;, heights are measured, and a terrain model or rough height is only the start.
Frames need an &lt;b&gt;orientation table&lt;/b&gt; (image, x, y, z, omega, phi, kappa) and a camera file or the focal length. If the support is low, check the unit of the angles and the height offset, or give control points.</source>
      <translation>Transforma linhas esboçadas em eixos 3D, direto de fotos aéreas ou de imagens de satélite com RPC: não é preciso ortofoto.
Com &lt;b&gt;uma imagem&lt;/b&gt;, informe um modelo do terreno, e a estrada fica presa a ele. Com &lt;b&gt;duas ou mais&lt;/b&gt;, as altitudes são medidas, e o modelo ou a altitude aproximada é só o ponto de partida.
Fotos aéreas exigem uma &lt;b&gt;tabela de orientação&lt;/b&gt; (imagem, x, y, z, ômega, phi, kappa) e um arquivo da câmara ou a distância focal. Se o suporte for baixo, confira a unidade dos ângulos e a diferença de altitude, ou informe pontos de controle.</translation>
    </message>
    <message>
      <source>Turns rough lines into road axes, as the tracing tool would with a click at each vertex. Put the vertices on the road: the lines between them may leave it. Features keep their values, and gain the road's width and the share of it that was seen.
If a line takes a short cut, give it another vertex. If it follows one lane, set the &lt;b&gt;road width&lt;/b&gt;. For a connected network that is off the roads, use &lt;i&gt;Refine a network on imagery&lt;/i&gt;.</source>
      <translation>Transforma linhas esboçadas em eixos de estradas, como a ferramenta faria com um clique em cada vértice. Ponha os vértices sobre a estrada: as linhas entre eles podem sair dela. As feições mantêm seus valores e ganham a largura da estrada e a parcela dela que foi vista.
Se uma linha pegar um atalho, dê-lhe mais um vértice. Se seguir uma só faixa, defina a &lt;b&gt;largura da estrada&lt;/b&gt;. Para uma malha conectada que está fora das estradas, use &lt;i&gt;Refinar uma malha sobre imagens&lt;/i&gt;.</translation>
    </message>
    <message>
      <source>Turns vehicles' GPS logs into a road network, split at junctions, with the trips, direction, speed and height of each road.
Give a layer of lines or points, a GPX, KML or CSV file, a folder of them, or several of these. Time and vehicle columns are recognised by name; choose them if the log shows far too few or too many trips.
If rarely driven roads are missing, set &lt;b&gt;Fewest trips&lt;/b&gt; to 1 or 2. If noise draws false roads, raise it.
Martins's method needs three trips on a road, and merges roads less than about 25 m apart.</source>
      <translation>Transforma registros GPS de veículos numa malha viária, dividida nos entroncamentos, com as viagens, o sentido, a velocidade e a altitude de cada estrada.
Informe uma camada de linhas ou pontos, um arquivo GPX, KML ou CSV, uma pasta deles, ou vários destes. As colunas de hora e de veículo são reconhecidas pelo nome; escolha-as se o registro mostrar viagens de menos ou de mais.
Se faltarem estradas pouco percorridas, ponha o &lt;b&gt;Mínimo de viagens&lt;/b&gt; em 1 ou 2. Se o ruído desenhar estradas falsas, aumente-o.
O método de Martins exige três viagens por estrada e funde estradas a menos de uns 25 m uma da outra.</translation>
    </message>
    <message>
      <source>Two control links start at the same place on a road, but end {0:.1f} m apart. Delete one of them.</source>
      <translation>Dois vínculos de controle partem do mesmo lugar de uma estrada, mas terminam a {0:.1f} m um do outro. Apague um deles.</translation>
    </message>
    <message>
      <source>Two edge snakes (Oliveira)</source>
      <translation>Duas snakes de borda (Oliveira)</translation>
    </message>
    <message>
      <source>Two vertices (Rotunno and Mota)</source>
      <translation>Dois vértices (Rotunno e Mota)</translation>
    </message>
    <message>
      <source>Unchanged</source>
      <translation>Inalterada</translation>
    </message>
    <message>
      <source>Unit of the angles</source>
      <translation>Unidade dos ângulos</translation>
    </message>
    <message>
      <source>Unmatched: followed its neighbours</source>
      <translation>Sem correspondência: acompanhou as vizinhas</translation>
    </message>
    <message>
      <source>Update</source>
      <translation>Atualizar</translation>
    </message>
    <message>
      <source>Update a Network…</source>
      <translation>Atualizar uma Malha…</translation>
    </message>
    <message>
      <source>Update a network (whole chain)</source>
      <translation>Atualizar uma malha (cadeia completa)</translation>
    </message>
    <message>
      <source>Update of “{0}”</source>
      <translation>Atualização de “{0}”</translation>
    </message>
    <message>
      <source>Update the ET-EDGV fields</source>
      <translation>Atualizar os campos da ET-EDGV</translation>
    </message>
    <message>
      <source>Updated roads</source>
      <translation>Estradas atualizadas</translation>
    </message>
    <message>
      <source>Usual road width (0 is automatic)</source>
      <translation>Largura usual da estrada (0 é automático)</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>Valor</translation>
    </message>
    <message>
      <source>Vehicle field</source>
      <translation>Campo do veículo</translation>
    </message>
    <message>
      <source>Verdicts</source>
      <translation>Veredictos</translation>
    </message>
    <message>
      <source>Verify a network on imagery</source>
      <translation>Verificar uma malha sobre imagens</translation>
    </message>
    <message>
      <source>Voids of the terrain model were bridged for {0:,.0f} m.</source>
      <translation>Vazios do modelo do terreno foram transpostos em {0:,.0f} m.</translation>
    </message>
    <message>
      <source>What to Install…</source>
      <translation>O Que Instalar…</translation>
    </message>
    <message>
      <source>Width</source>
      <translation>Largura</translation>
    </message>
    <message>
      <source>With the Python inside QGIS.app, run: python3 -m pip install {0}</source>
      <translation>Com o Python de dentro do QGIS.app, execute: python3 -m pip install {0}</translation>
    </message>
    <message>
      <source>Within</source>
      <translation>Até</translation>
    </message>
    <message>
      <source>Within a buffer of {0:g} m</source>
      <translation>Dentro de um buffer de {0:g} m</translation>
    </message>
    <message>
      <source>a block is damaged</source>
      <translation>um bloco está danificado</translation>
    </message>
    <message>
      <source>cancel the road</source>
      <translation>cancelar a estrada</translation>
    </message>
    <message>
      <source>en</source>
      <translation>pt-BR</translation>
    </message>
    <message>
      <source>extend or reshape</source>
      <translation>prolongar ou remodelar</translation>
    </message>
    <message>
      <source>finish the road</source>
      <translation>concluir a estrada</translation>
    </message>
    <message>
      <source>follow the road</source>
      <translation>seguir a estrada</translation>
    </message>
    <message>
      <source>it has no bands of its own, so name one of its subdatasets</source>
      <translation>ela não tem bandas próprias; indique um dos seus subconjuntos de dados</translation>
    </message>
    <message>
      <source>it has no rows</source>
      <translation>ele não tem linhas</translation>
    </message>
    <message>
      <source>it holds no track, route or line</source>
      <translation>ele não contém trilha, rota nem linha</translation>
    </message>
    <message>
      <source>it is not valid {0} ({1})</source>
      <translation>ele não é um {0} válido ({1})</translation>
    </message>
    <message>
      <source>its coordinates, about {0:.0f} and {1:.0f}, are not a longitude and a latitude; set the tables' coordinate system under the advanced parameters</source>
      <translation>suas coordenadas, cerca de {0:.0f} e {1:.0f}, não são longitude e latitude; defina o sistema de coordenadas das tabelas nos parâmetros avançados</translation>
    </message>
    <message>
      <source>its dates could be day first or month first, and are read the way that spans less time; write them as 2024-12-31 to be sure</source>
      <translation>suas datas podem ter o dia ou o mês primeiro, e são lidas do modo que abrange menos tempo; escreva-as como 2024-12-31 para garantir</translation>
    </message>
    <message>
      <source>its format is not recognised</source>
      <translation>o seu formato não foi reconhecido</translation>
    </message>
    <message>
      <source>keep the preview</source>
      <translation>manter a prévia</translation>
    </message>
    <message>
      <source>no header names its coordinates; call the columns longitude and latitude, or x and y</source>
      <translation>nenhum cabeçalho nomeia as coordenadas; chame as colunas de longitude e latitude, ou de x e y</translation>
    </message>
    <message>
      <source>no row has readable coordinates; the first is “{0}”</source>
      <translation>nenhuma linha tem coordenadas legíveis; a primeira é “{0}”</translation>
    </message>
    <message>
      <source>rows with no readable coordinates, such as “{0}”, are skipped: {1:,}</source>
      <translation>linhas sem coordenadas legíveis, como “{0}”, foram ignoradas: {1:,}</translation>
    </message>
    <message>
      <source>straight segment</source>
      <translation>segmento reto</translation>
    </message>
    <message>
      <source>take back a click</source>
      <translation>desfazer um clique</translation>
    </message>
    <message>
      <source>the row “{0}” has more values than the header has names; if its decimals are commas too, save it with semicolons between the columns</source>
      <translation>a linha “{0}” tem mais valores do que o cabeçalho tem nomes; se os decimais também usam vírgula, salve com ponto e vírgula entre as colunas</translation>
    </message>
    <message>
      <source>the tracks</source>
      <translation>as trilhas</translation>
    </message>
    <message>
      <source>there is no column “{0}” among {1}</source>
      <translation>não há coluna “{0}” entre {1}</translation>
    </message>
    <message>
      <source>times such as “{0}” cannot be read, so file order is used</source>
      <translation>horas como “{0}” não podem ser lidas, por isso vale a ordem do arquivo</translation>
    </message>
    <message>
      <source>{0:,.0f} m of road is off “{1}” or over a long void, and keeps the Z that it had, or has none (NaN). The first features concerned: {2}.</source>
      <translation>{0:,.0f} m de estrada estão fora de “{1}” ou sobre um vazio longo, e mantêm o Z que tinham ou ficam sem (NaN). As primeiras feições afetadas: {2}.</translation>
    </message>
    <message>
      <source>{0:,.1f} km moved, {1:,.1f} km unchanged, {2:,.1f} km added, {3:,.1f} km unmatched, {4:,.1f} km doubtful.</source>
      <translation>{0:,.1f} km deslocados, {1:,.1f} km inalterados, {2:,.1f} km acrescentados, {3:,.1f} km sem correspondência, {4:,.1f} km duvidosos.</translation>
    </message>
    <message>
      <source>{0:,.1f} km of road in {1:,} lines.</source>
      <translation>{0:,.1f} km de estradas em {1:,} linhas.</translation>
    </message>
    <message>
      <source>{0:,} fixes make {1:,} trips. Dropped: {2:,} at 0, 0 or with no credible position, {3:,} jumps, {4:,} parked or within 15 m of the last, {5:,} in trips too short to use.</source>
      <translation>{0:,} posições formam {1:,} viagens. Descartadas: {2:,} em 0, 0 ou sem posição plausível, {3:,} saltos, {4:,} paradas ou a até 15 m da anterior, {5:,} em viagens curtas demais.</translation>
    </message>
    <message>
      <source>{0} at 1:{1:,}</source>
      <translation>{0} em 1:{1:,}</translation>
    </message>
    <message>
      <source>{0} cannot be read: {1}.</source>
      <translation>Não é possível ler {0}: {1}.</translation>
    </message>
    <message>
      <source>{0} cannot be used: {1}.</source>
      <translation>Não é possível usar {0}: {1}.</translation>
    </message>
    <message>
      <source>{0} could not be written: {1}</source>
      <translation>Não foi possível gravar {0}: {1}</translation>
    </message>
    <message>
      <source>{0} could not be written: {1}. Choose another place.</source>
      <translation>Não foi possível gravar {0}: {1}. Escolha outro local.</translation>
    </message>
    <message>
      <source>{0} has no readable row. It needs the columns image, {1}.</source>
      <translation>{0} não tem linha legível. São necessárias as colunas image, {1}.</translation>
    </message>
    <message>
      <source>{0} holds no GPX, KML or CSV file with tracks that can be read.</source>
      <translation>{0} não tem arquivo GPX, KML ou CSV com trilhas legíveis.</translation>
    </message>
    <message>
      <source>{0} holds {1:.1f} GB of tracks, and the limit for one run is {2:g} GB. Split them by area or by period.</source>
      <translation>{0} tem {1:.1f} GB de trilhas, e o limite de uma execução é de {2:g} GB. Divida-as por área ou por período.</translation>
    </message>
    <message>
      <source>{0} is larger than {1:,} MB, so it is no table of orientations.</source>
      <translation>{0} tem mais de {1:,} MB, e portanto não é uma tabela de orientações.</translation>
    </message>
    <message>
      <source>{0} is skipped: {1}.</source>
      <translation>{0} foi ignorado: {1}.</translation>
    </message>
    <message>
      <source>{0} moved, {1} added, and {2} unconfirmed.</source>
      <translation>{0} deslocados, {1} acrescentados e {2} sem confirmação.</translation>
    </message>
    <message>
      <source>{0} must describe exactly one camera, with its focal_len.</source>
      <translation>{0} deve descrever exatamente uma câmara, com o seu focal_len.</translation>
    </message>
    <message>
      <source>{0} of its length has no counterpart in the reference, and is left out.</source>
      <translation>{0} da sua extensão não tem homóloga na referência e fica de fora.</translation>
    </message>
    <message>
      <source>{0}, the layer meets PEC-PCD class A at 1:{1:,} and smaller scales (RMSE {2}).</source>
      <translation>{0}, a camada atende à classe A do PEC-PCD em 1:{1:,} e escalas menores (REMQ de {2}).</translation>
    </message>
    <message>
      <source>{0}, the layer meets class A at no scale, and class {1} at 1:{2:,} (RMSE {3}).</source>
      <translation>{0}, a camada não atende à classe A em escala alguma, e atende à classe {1} em 1:{2:,} (REMQ de {3}).</translation>
    </message>
    <message>
      <source>{0}, the layer meets no PEC-PCD class, even at 1:{1:,} (RMSE {2}).</source>
      <translation>{0}, a camada não atende a nenhuma classe do PEC-PCD, nem em 1:{1:,} (REMQ de {2}).</translation>
    </message>
    <message>
      <source>{0}, unsure</source>
      <translation>{0}, incerta</translation>
    </message>
    <message>
      <source>“paved” or “bare”.</source>
      <translation>“paved” (pavimentada) ou “bare” (solo exposto).</translation>
    </message>
    <message>
      <source>“{0}” ({1}) against the reference “{2}” ({3}), {4}</source>
      <translation>“{0}” ({1}) diante da referência “{2}” ({3}), {4}</translation>
    </message>
    <message>
      <source>“{0}” and “{1}” do not overlap. Check each layer's coordinate system.</source>
      <translation>“{0}” e “{1}” não se sobrepõem. Confira o sistema de coordenadas de cada camada.</translation>
    </message>
    <message>
      <source>“{0}” and “{1}” do not overlap: no road has a counterpart within {2:g} m. Check each layer's coordinate system, or raise the search distance.</source>
      <translation>“{0}” e “{1}” não se sobrepõem: nenhuma estrada tem homóloga a até {2:g} m. Confira o sistema de coordenadas de cada camada ou aumente a distância de busca.</translation>
    </message>
    <message>
      <source>“{0}” and “{1}” do not overlap: no road runs beside one of the other layer, and the nearest are {2:,.0f} m apart. Check each layer's coordinate system, or raise the search distance.</source>
      <translation>“{0}” e “{1}” não se sobrepõem: nenhuma estrada corre ao lado de uma da outra camada, e as mais próximas distam {2:,.0f} m. Confira o sistema de coordenadas de cada camada ou aumente a distância de busca.</translation>
    </message>
    <message>
      <source>“{0}” could not be registered to “{1}”, and is used as it lies.</source>
      <translation>Não foi possível registrar “{0}” a “{1}”; ela é usada onde está.</translation>
    </message>
    <message>
      <source>“{0}” does not allow its geometries to be changed.</source>
      <translation>“{0}” não permite alterar as suas geometrias.</translation>
    </message>
    <message>
      <source>“{0}” has no RPC. If it is a frame, give the orientation table.</source>
      <translation>“{0}” não tem RPC. Se for uma foto aérea, informe a tabela de orientação.</translation>
    </message>
    <message>
      <source>“{0}” has no control points.</source>
      <translation>“{0}” não tem pontos de controle.</translation>
    </message>
    <message>
      <source>“{0}” has no coordinate system, so it cannot be laid over “{1}”. Set one in the layer's properties.</source>
      <translation>“{0}” não tem sistema de coordenadas e não pode ser sobreposta a “{1}”. Defina um nas propriedades da camada.</translation>
    </message>
    <message>
      <source>“{0}” has no coordinate system, so its units are taken for metres.</source>
      <translation>“{0}” não tem sistema de coordenadas, por isso suas unidades são tomadas como metros.</translation>
    </message>
    <message>
      <source>“{0}” has no heights under “{1}”. Check each layer's coordinate system.</source>
      <translation>“{0}” não tem altitudes sob “{1}”. Confira o sistema de coordenadas de cada camada.</translation>
    </message>
    <message>
      <source>“{0}” has no lines in the chosen area.</source>
      <translation>“{0}” não tem linhas na área escolhida.</translation>
    </message>
    <message>
      <source>“{0}” has no lines.</source>
      <translation>“{0}” não tem linhas.</translation>
    </message>
    <message>
      <source>“{0}” has no points. Check the layer and its filter.</source>
      <translation>“{0}” não tem pontos. Confira a camada e o seu filtro.</translation>
    </message>
    <message>
      <source>“{0}” has no row in {1}, and no RPC. The table's first image is “{2}”.</source>
      <translation>“{0}” não tem linha em {1}, nem RPC. A primeira imagem da tabela é “{2}”.</translation>
    </message>
    <message>
      <source>“{0}” has several different rows in {1}.</source>
      <translation>“{0}” tem várias linhas diferentes em {1}.</translation>
    </message>
    <message>
      <source>“{0}” has {1:,.0f} million pixels, and the limit is {2:,.0f} million. Clip it.</source>
      <translation>“{0}” tem {1:,.0f} milhões de pixels, e o limite é de {2:,.0f} milhões. Recorte-a.</translation>
    </message>
    <message>
      <source>“{0}” has {1} bands, which is too few for {2}. Choose another sensor.</source>
      <translation>“{0}” tem {1} bandas, o que é pouco para {2}. Escolha outro sensor.</translation>
    </message>
    <message>
      <source>“{0}” is a map service with no resolution of its own. Export the area as a GeoTIFF first, and use that.</source>
      <translation>“{0}” é um serviço de mapas sem resolução própria. Exporte antes a área como GeoTIFF e use esse arquivo.</translation>
    </message>
    <message>
      <source>“{0}” is moved {1:.1f} m to match “{2}”.</source>
      <translation>“{0}” é deslocada {1:.1f} m para coincidir com “{2}”.</translation>
    </message>
    <message>
      <source>“{0}” is not a coordinate system. Give a code such as EPSG:32722.</source>
      <translation>“{0}” não é um sistema de coordenadas. Informe um código como EPSG:32722.</translation>
    </message>
    <message>
      <source>“{0}” is not an image file.</source>
      <translation>“{0}” não é um arquivo de imagem.</translation>
    </message>
    <message>
      <source>“{0}” is shifted by {1:.1f} pixels to agree with the other images.</source>
      <translation>“{0}” é deslocada {1:.1f} pixels para concordar com as outras imagens.</translation>
    </message>
    <message>
      <source>“{0}” lacks a band that this index needs, or it was not recognised. Choose the sensor, give the band numbers, or use another index.</source>
      <translation>Falta em “{0}” uma banda que este índice exige, ou ela não foi reconhecida. Escolha o sensor, informe os números das bandas ou use outro índice.</translation>
    </message>
    <message>
      <source>“{0}” reaches too far round the globe to be measured here: the layers do not overlap, or its coordinate system is wrong. Check it, or clip the layer.</source>
      <translation>“{0}” se estende demais pelo globo para ser medida aqui: as camadas não se sobrepõem, ou o seu sistema de coordenadas está errado. Confira-o ou recorte a camada.</translation>
    </message>
    <message>
      <source>“{0}” sees none of the lines, and is not used.</source>
      <translation>“{0}” não vê nenhuma das linhas e não é usada.</translation>
    </message>
  </context>
</TS>
